/**
 * The questions that actions ask, their answers as a macro line, and the requests that those make.
 * Not public API.
 */
package org.epiunwarp.imagej.macro;
