/**
 * The experiments of the paper's section 5, on any pair. They watch the solvers from outside. Not
 * public API.
 */
package org.epiunwarp.study;
