/**
 * A field from scans with opposite phase encoding. Start at {@link
 * org.epiunwarp.job.source.reversed.ReversedScans}. Not public API.
 */
package org.epiunwarp.job.source.reversed;
