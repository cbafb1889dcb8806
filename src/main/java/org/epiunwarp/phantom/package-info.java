/**
 * A simulated head with a known field and known motion, for the samples, the tests and the
 * benchmark. Start at {@link org.epiunwarp.phantom.Sample}. Not public API.
 *
 * <p>It shares no numerics with the correction: signal is pushed forward from sub-voxel positions,
 * where the correction pulls it back from voxel centres.
 */
package org.epiunwarp.phantom;
