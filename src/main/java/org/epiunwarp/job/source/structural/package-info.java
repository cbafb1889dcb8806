/** A structural scan as the source of a field. */
package org.epiunwarp.job.source.structural;
