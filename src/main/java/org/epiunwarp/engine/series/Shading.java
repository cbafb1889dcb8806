package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.engine.grid.Rows;

/**
 * Slow changes of brightness over the head. What is left of a volume's anisotropy is partly such,
 * and one side being brighter would be taken for a shift towards it.
 */
final class Shading {
  private static final int DEGREE = 3;

  /** The polynomials' cube reaches this many radii from the middle. */
  private static final double REACH = 1.6;

  /** Orthonormal under the weights. */
  private final List<float[]> modes = new ArrayList<>();

  private final float[] weights;

  /**
   * A shading multiplies the volumes' deviation at each point. It takes their variance and weight.
   */
  Shading(Probes probes, float[] variances, float[] weights) {
    this.weights = weights;
    float[] values = new float[variances.length];
    for (int n = 0; n < values.length; n++) {
      values[n] = (float) Math.sqrt(variances[n]);
    }
    for (float[] mode : probes.monomials(DEGREE, REACH)) {
      Rows.multiply(mode, mode, values);
      double before = norm(mode);
      removeFrom(mode);
      double after = norm(mode);
      if (after > 1e-2 * before) {
        Rows.scale(mode, (float) (1 / after), mode);
        modes.add(mode);
      }
    }
  }

  private double norm(float[] row) {
    float[] weighted = new float[row.length];
    Rows.multiply(weighted, weights, row);
    return Math.sqrt(Rows.dot(weighted, row));
  }

  /** In place. */
  void removeFrom(float[] misfits) {
    float[] weighted = new float[misfits.length];
    Rows.multiply(weighted, weights, misfits);
    for (float[] mode : modes) {
      Rows.add(misfits, (float) -Rows.dot(weighted, mode), mode);
    }
  }
}
