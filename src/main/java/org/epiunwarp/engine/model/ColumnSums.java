package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;

/**
 * The sums of a pair's columns. No field changes them, so where they differ something else is at
 * work: a lost slice, flow, or tissue that moved out of view.
 */
public final class ColumnSums {
  /**
   * A difference is out of the ordinary at this multiple of the median one, and this part of the
   * column's signal.
   */
  private static final double[] ORDINARY = {6, 0.02};

  /**
   * The same once an image was resampled. Its edges then differ by a little, which along a whole
   * column becomes a large field.
   */
  private static final double[] RESAMPLED = {2, 0.01};

  /** A column is whole if no more than this part of it is in doubt. */
  private static final double NEGLIGIBLE = 0.02;

  private static final float GROSS = 0.4f;

  /** In a column that does not wrap, signal within this part of it from an end may have crossed. */
  private static final double NEAR_END = 0.125;

  public final float[] mean;
  public final float[] difference;

  /** How much of the difference the gaps and the open ends may account for. */
  public final float[] excused;

  private final double ordinary;
  private final double leastShare;

  public ColumnSums(Pair pair) {
    float[][] sums = new float[2][];
    Parallel.forEach(2, side -> sums[side] = pair.image(side).columnSums());
    mean = new float[sums[0].length];
    difference = sums[0];
    Rows.sum(mean, 0.5f, sums[0], 0.5f, sums[1]);
    Rows.add(difference, -1, sums[1]);
    excused = excused(pair);
    double typical = Rows.total(mean) / mean.length;
    Histogram differences = new Histogram();
    for (int c = 0; c < mean.length; c++) {
      if (mean[c] > typical / 2 && isWhole(c)) {
        differences.add(difference[c]);
      }
    }
    double[] limits = pair.coverage.isResampled() ? RESAMPLED : ORDINARY;
    ordinary = limits[0] * differences.quantile(0.5, 0);
    leastShare = limits[1];
  }

  private static float[] excused(Pair pair) {
    float[] excused = new float[pair.grid().columns()];
    float[][] first = pair.first.planes;
    float[][] second = pair.second.planes;
    Pair gaps = pair.coverage.gaps;
    for (int p = 0; p < first.length; p++) {
      if (gaps != null) {
        Rows.addProduct(excused, 1, gaps.first.planes[p], second[p]);
        Rows.addProduct(excused, 1, gaps.second.planes[p], first[p]);
      }
      if (!pair.coverage.wraps && Math.min(p, first.length - 1 - p) < NEAR_END * first.length) {
        Rows.add(excused, 1, first[p]);
        Rows.add(excused, 1, second[p]);
      }
    }
    return excused;
  }

  /** Whether both images saw all of a column's signal. */
  public boolean isWhole(int column) {
    return excused[column] < NEGLIGIBLE * mean[column];
  }

  /** Whether a column of that weight has lost much of its signal in one image. */
  public boolean isGross(int column, float weight) {
    return weight < 0.5f && Math.abs(difference[column]) > GROSS * mean[column];
  }

  /** For each column, 1 if its sums agree, and falling with the square of a gross difference. */
  public float[] weights() {
    float[] weights = new float[mean.length];
    for (int c = 0; c < weights.length; c++) {
      double allowed = Math.max(ordinary, leastShare * mean[c]) + Math.abs(excused[c]);
      double ratio = difference[c] / (allowed + Float.MIN_NORMAL);
      weights[c] = (float) (1 / Math.sqrt(1 + (ratio * ratio) * (ratio * ratio)));
    }
    return weights;
  }
}
