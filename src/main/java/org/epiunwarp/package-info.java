/**
 * The public API, with {@link org.epiunwarp.settings}. Start at {@link org.epiunwarp.EpiUnwarp}.
 *
 * <p>Axes are an image's own dimensions 0, 1 and 2. Lengths are in mm and times in seconds.
 */
package org.epiunwarp;
