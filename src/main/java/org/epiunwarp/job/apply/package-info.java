/**
 * Corrects further series with a known field. Not public API.
 *
 * <p>{@link org.epiunwarp.job.apply.ApplyJob} goes from file to file. For images in memory, {@link
 * org.epiunwarp.job.apply.KnownField#warpFor} gives a function that corrects a volume.
 */
package org.epiunwarp.job.apply;
