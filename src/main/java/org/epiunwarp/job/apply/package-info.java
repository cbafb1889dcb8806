/**
 * Corrects a series on disk with a known field. Start at {@link org.epiunwarp.job.apply.ApplyJob}.
 * Not public API.
 */
package org.epiunwarp.job.apply;
