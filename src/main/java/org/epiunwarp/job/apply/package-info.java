/**
 * Corrects further series with a known field. Not public API.
 *
 * <p>{@link org.epiunwarp.job.apply.ApplyJob} goes from file to file. For images in memory, {@link
 * org.epiunwarp.job.apply.KnownField#correction} takes any series.
 */
package org.epiunwarp.job.apply;
