package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.BitSet;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.VolumeMap;

/**
 * What the head looks like at the {@link Probes}, to which a volume is fitted rigidly.
 *
 * <p>The volume may have another contrast and another shading: its values are matched to a cubic in
 * the template's, plus the template times a linear gain. Cauchy's weights leave out what is still
 * unlike, such as signal that a gradient echo has lost.
 */
final class Template {
  private static final int MOST_STEPS = 12;
  private static final double OUTLIER = 6;

  /** A step this small a part of the head's radius ends the fit. */
  private static final double CONVERGED = 1e-4;

  /** As a multiple of the mean: brighter values all count as fluid. */
  private static final float BRIGHTEST = 3;

  private static final double DAMPING = 1e-6;

  private final Viewpoint viewpoint;
  private final BitSet frozen;
  private final float[][] basis;

  /**
   * Takes the values, with a mean of 1, and any further images that a contrast may be made of.
   *
   * @param viewpoint that of the volumes to be fitted
   * @param frozen the parameters that the data cannot tell
   */
  Template(float[][] channels, Viewpoint viewpoint, BitSet frozen) {
    this.viewpoint = viewpoint;
    this.frozen = frozen;
    float[] values = channels[0];
    basis = new float[6 + channels.length][values.length];
    System.arraycopy(channels, 1, basis, 7, channels.length - 1);
    Rows.add(basis[0], 1);
    Rows.copy(values, basis[1]);
    float[] limited = values.clone();
    Rows.clamp(limited, 0, BRIGHTEST);
    Rows.multiply(basis[2], limited, limited);
    Rows.multiply(basis[3], basis[2], limited);
    for (int a = 0; a < 3; a++) {
      Rows.addProduct(
          basis[4 + a],
          (float) (1 / viewpoint.probes.radius),
          values,
          viewpoint.probes.positions[a]);
    }
  }

  /** A volume's pose, and how it looks there. */
  static final class Fit {
    final VolumeMap map;

    /** Its values and their prediction, each divided by {@link #mean}. */
    final float[] values;

    final float[] predicted;
    private final double mean;

    private Fit(VolumeMap map, float[] values, float[] predicted, double mean) {
      this.map = map;
      this.values = values;
      this.predicted = predicted;
      this.mean = mean;
    }

    /** The volume's mean as the template predicts it, which a lost slice does not lower. */
    double brightness() {
      return mean > 0 ? mean * Rows.total(predicted) / Rows.total(values) : 0;
    }

    /** The part of the values' variance that the template explains. */
    double likeness() {
      float[] misfit = new float[values.length];
      Rows.sum(misfit, 1, values, -1, predicted);
      double total = Rows.total(values);
      return 1
          - Rows.dot(misfit, misfit) / (Rows.dot(values, values) - total * total / values.length);
    }
  }

  Fit fit(FitImage image, VolumeMap start) {
    VolumeMap map = start;
    float[] predicted = basis[1];
    for (int step = 1; ; step++) {
      Observation seen = viewpoint.look(image, map);
      double mean = seen.normalise();
      double[] solution = solve(seen, predicted);
      predicted = new float[predicted.length];
      for (int k = 0; k < basis.length; k++) {
        Rows.add(predicted, (float) -solution[VolumeMap.RIGID + k], basis[k]);
      }
      map = map.plus(solution, VolumeMap.RIGID);
      double length = 0;
      for (int k = 0; k < VolumeMap.RIGID; k++) {
        length += solution[k] * solution[k];
      }
      if (step == MOST_STEPS || !(Math.sqrt(length) > CONVERGED * map.radius)) {
        return new Fit(map, seen.values, predicted, mean);
      }
    }
  }

  /** Solves {@code values + J·step + basis·β ≈ 0}. */
  private double[] solve(Observation seen, float[] predicted) {
    float[] misfit = new float[predicted.length];
    Rows.sum(misfit, 1, seen.values, -1, predicted);
    float[][] columns = Arrays.copyOf(seen.byPose(), VolumeMap.RIGID + basis.length);
    System.arraycopy(basis, 0, columns, VolumeMap.RIGID, basis.length);
    frozen.stream()
        .filter(k -> k < VolumeMap.RIGID)
        .forEach(k -> columns[k] = new float[misfit.length]);
    float[] weights = seen.robustWeights(misfit, OUTLIER);
    Rows.scale(misfit, -1, seen.values);
    LeastSquares problem = new LeastSquares(columns.length);
    problem.addColumns(columns, misfit, weights);
    return problem.solve(DAMPING, DAMPING / (seen.values.length + 1));
  }
}
