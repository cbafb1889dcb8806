/**
 * Head motion, eddy currents and lost slices within a series. Start at {@link
 * org.epiunwarp.engine.series.SeriesFit}. Not public API.
 *
 * <p>A volume is seen at some points of the head, from a {@code Viewpoint}. Volumes that look alike
 * are fitted to a {@code Template}, one by one. In diffusion no two do, so a {@code JointFit} holds
 * each against a prediction from the others. A {@code Registration} joins what differs in contrast.
 */
package org.epiunwarp.engine.series;
