/**
 * The poses and eddy fields of a diffusion series, solved together. No two volumes look alike, so
 * each is held against a prediction from the others. Not public API.
 */
package org.epiunwarp.engine.series.diffusion;
