/** The paper's experiments, from files to files. Not public API. */
package org.epiunwarp.job.study;
