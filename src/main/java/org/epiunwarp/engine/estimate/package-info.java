/**
 * From a raw pair to a field and corrected images: the choice of weights, the solve and the
 * resampling. Not public API.
 */
package org.epiunwarp.engine.estimate;
