/**
 * A simulated head with a known field, for the sample, the tests and the benchmark. Not public API.
 *
 * <p>It shares no numerics with the correction: signal is pushed forward from sub-voxel positions,
 * where the correction pulls it back from voxel centres.
 */
package org.epiunwarp.phantom;
