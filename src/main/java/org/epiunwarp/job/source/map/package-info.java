/** The images of a gradient-echo map, as a source of the field. Not public API. */
package org.epiunwarp.job.source.map;
