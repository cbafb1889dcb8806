/**
 * Corrects a whole series once its field is known, and realigns it if asked, for every job and
 * front. Start at {@link org.epiunwarp.job.series.SeriesCorrection}. Not public API.
 */
package org.epiunwarp.job.series;
