package org.epiunwarp.engine.series;

import java.util.Arrays;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.VolumeMap;

/**
 * What the head looks like at the {@link Probes}, to which a volume is fitted rigidly.
 *
 * <p>The volume may differ a little in contrast and shading: its values are matched to a cubic in
 * the template's, plus the template times a linear gain. Cauchy's weights leave out what is still
 * unlike, such as a lost slice.
 *
 * <p>The derivatives by the pose are the template's own, so a step needs only the volume's values.
 */
final class Template {
  private static final int MOST_STEPS = 12;
  private static final double OUTLIER = 6;

  /** As a multiple of the mean: brighter values all count as fluid. */
  private static final float BRIGHTEST = 3;

  private static final double DAMPING = 1e-6;

  private final Viewpoint viewpoint;
  private final float[][] basis;

  /** The derivatives by the pose, and then the basis. */
  private final float[][] columns;

  /**
   * Takes what was seen, with a mean of 1.
   *
   * @param viewpoint that of the volumes to be fitted
   */
  Template(Observation model, Viewpoint viewpoint, Slices slices) {
    this.viewpoint = viewpoint;
    float[] values = model.values;

    basis = new float[7][values.length];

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
    columns = Arrays.copyOf(slices.unfrozen(model.byPose()), VolumeMap.RIGID + basis.length);
    System.arraycopy(basis, 0, columns, VolumeMap.RIGID, basis.length);
  }

  /** A volume's pose, and how it looks there. */
  static final class Fit {
    final VolumeMap map;

    /** Its values and their prediction, each divided by {@link #mean}. */
    final float[] values;

    final float[] predicted;
    private final double mean;

    /** How far the template had to be changed, as a part of its mean. */
    final double change;

    private Fit(VolumeMap map, float[] values, float[] predicted, double mean, double change) {
      this.change = change;
      this.map = map;
      this.values = values;
      this.predicted = predicted;
      this.mean = mean;
    }

    /** The volume's mean as the template predicts it, which a lost slice does not lower. */
    double brightness() {
      return mean > 0 ? mean * Rows.total(predicted) / Rows.total(values) : 0;
    }
  }

  /** Ends with a step of less than that part of the head's radius. */
  Fit fit(FitImage image, VolumeMap start, double tolerance) {
    VolumeMap map = start;
    float[] predicted = basis[1].clone();
    for (int step = 1; ; step++) {
      Observation seen = viewpoint.glance(image, map);
      double mean = seen.normalise();
      double[] solution = solve(seen, predicted);
      for (int k = 0; k < basis.length; k++) {
        Rows.add(predicted, (float) -solution[VolumeMap.RIGID + k], basis[k]);
      }
      map = map.plus(solution, VolumeMap.RIGID);
      double length = 0;
      for (int k = 0; k < VolumeMap.RIGID; k++) {
        length += solution[k] * solution[k];
      }
      if (step == MOST_STEPS || !(Math.sqrt(length) > tolerance * map.radius)) {
        return new Fit(map, seen.values, predicted, mean, change(predicted, seen.weights));
      }
    }
  }

  private double change(float[] predicted, float[] weights) {
    float[] difference = new float[predicted.length];
    double gain = Rows.dot(basis[1], weights) / Rows.dot(predicted, weights);
    Rows.sum(difference, (float) gain, predicted, -1, basis[1]);
    Rows.multiply(difference, difference, difference);
    return Math.sqrt(Rows.dot(difference, weights) / Rows.total(weights));
  }

  /** Solves {@code J·step + basis·β ≈ predicted − values}. */
  private double[] solve(Observation seen, float[] predicted) {
    float[] misfit = new float[predicted.length];
    Rows.sum(misfit, -1, seen.values, 1, predicted);
    LeastSquares problem = new LeastSquares(columns.length);
    problem.addColumns(
        columns, misfit, seen.robustWeights(misfit, OUTLIER), viewpoint.probes.few());
    return problem.solve(DAMPING, DAMPING / (seen.values.length + 1));
  }
}
