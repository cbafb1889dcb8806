/**
 * From the many volumes of a scan to the one image that its field is estimated from. Start at
 * {@link org.epiunwarp.job.pair.mean.VolumeGroups}. Not public API.
 */
package org.epiunwarp.job.pair.mean;
