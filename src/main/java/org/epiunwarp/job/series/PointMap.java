package org.epiunwarp.job.series;

import java.util.stream.IntStream;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;

/**
 * Where a point of a corrected image was recorded, and back: {@code y = T(x) + d(x) e}, for the
 * head's motion T and the displacement d along the phase-encoding axis e. Points are voxel indices.
 */
public final class PointMap {
  /** Halves a stretch of a thousand voxels to a millionth of one. */
  private static final int HALVINGS = 30;

  public final Geometry distorted;
  public final Geometry corrected;
  private final float[] field;
  private final double factor;
  private final int axis;

  /** Within the distorted image's grid. */
  private final Affine motion;

  private final Affine toOwnGrid;
  private final double farthest;

  PointMap(
      Geometry distorted,
      Geometry corrected,
      float[] field,
      double factor,
      int axis,
      RigidMotion pose) {
    this.distorted = distorted;
    this.corrected = corrected;
    this.field = field;
    this.factor = factor;
    this.axis = axis;
    double[] mm = distorted.spacing();
    Affine frame = Affine.scaling(mm[0], mm[1], mm[2]).after(Geometry.fromMiddle(distorted.size()));
    motion = frame.inverse().after(Affine.of(pose)).after(frame);
    toOwnGrid = distorted.affine().inverse().after(corrected.orLike(distorted).affine());
    farthest =
        Math.abs(factor)
            * IntStream.range(0, field.length).mapToDouble(i -> Math.abs(field[i])).max().orElse(0);
  }

  public double[] toDistorted(double... point) {
    double[] x = apply(toOwnGrid, point);
    double[] y = apply(motion, x);
    y[axis] += displacement(x);
    return y;
  }

  /** Where a fold has laid several points on one, it gives one of them. */
  public double[] toCorrected(double... point) {
    Affine back = motion.inverse();
    double low = -farthest;
    double high = farthest;
    double[] x = point;
    for (int step = 0; step < HALVINGS; step++) {
      double tried = (low + high) / 2;
      double[] y = point.clone();
      y[axis] -= tried;
      x = apply(back, y);
      if (displacement(x) > tried) {
        low = tried;
      } else {
        high = tried;
      }
    }
    return apply(toOwnGrid.inverse(), x);
  }

  private static double[] apply(Affine map, double[] point) {
    return map.apply(point[0], point[1], point[2]);
  }

  /** Linear between voxels, and constant beyond the edge. */
  private double displacement(double[] x) {
    double sum = 0;
    for (int corner = 0; corner < 8; corner++) {
      double weight = 1;
      int index = 0;
      for (int n = 2; n >= 0; n--) {
        int upper = corner >> n & 1;
        double below = Math.floor(x[n]);
        weight *= upper == 1 ? x[n] - below : 1 - (x[n] - below);
        index =
            index * distorted.size(n)
                + (int) Math.max(0, Math.min(distorted.size(n) - 1, below + upper));
      }
      sum += weight * field[index];
    }
    return factor * sum;
  }
}
