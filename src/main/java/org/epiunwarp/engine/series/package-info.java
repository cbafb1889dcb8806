/**
 * Head motion, eddy currents and lost slices within a series. Start at {@link
 * org.epiunwarp.engine.series.SeriesFit}. Not public API.
 */
package org.epiunwarp.engine.series;
