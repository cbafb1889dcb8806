/**
 * From a raw pair to a field: scaling, motion, the choice of weights, the solve, and the checks on
 * its result. Not public API.
 */
package org.epiunwarp.engine.estimate;
