package org.epiunwarp.job.apply;

import org.epiunwarp.engine.grid.CubicSampler;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;

/** A smooth image, interpolated at the voxel centres of another grid through both affines. */
final class Regridded {
  final float[] values;

  /** The share of the new voxels that lie within the old grid. */
  final double coverage;

  Regridded(float[] source, Geometry from, Geometry to) {
    float[] finite = new float[source.length];
    for (int i = 0; i < finite.length; i++) {
      finite[i] = Float.isFinite(source[i]) ? source[i] : 0;
    }
    Volume volume = new Layout(from.size(), from.spacing(), 2).toVolume(finite);
    Affine toSource = from.affine().inverse().after(to.affine());
    float[] result = new float[to.voxels()];
    double inside =
        Parallel.sum(
            to.size(2),
            k -> {
              CubicSampler sampler = new CubicSampler(volume);
              int slice = to.size(0) * to.size(1);
              int count = 0;
              for (int i = 0; i < slice; i++) {
                int row = i / to.size(0);
                double[] at = toSource.apply(i % to.size(0), row, k);
                result[k * slice + i] = sampler.at(at[2], at[0], at[1]);
                count += contains(from, at) ? 1 : 0;
              }
              return count;
            });
    values = result;
    coverage = inside / result.length;
  }

  private static boolean contains(Geometry grid, double[] index) {
    for (int axis = 0; axis < 3; axis++) {
      if (index[axis] < -0.5 || index[axis] > grid.size(axis) - 0.5) {
        return false;
      }
    }
    return true;
  }
}
