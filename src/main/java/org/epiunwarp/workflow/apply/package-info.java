/**
 * Corrects further series with a known field. Not public API.
 *
 * <p>{@link org.epiunwarp.workflow.apply.ApplyJob} goes from file to file. For images in memory,
 * {@link org.epiunwarp.workflow.apply.KnownField#warpFor} gives a function that corrects a volume.
 */
package org.epiunwarp.workflow.apply;
