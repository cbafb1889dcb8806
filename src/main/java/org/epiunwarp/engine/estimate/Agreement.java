package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.model.Pair;
import org.jspecify.annotations.Nullable;

/** How alike the two images of a pair are, with the second multiplied by a gain. */
public final class Agreement {
  public final double squaredDifference;
  public final double correlation;

  /** Of a pair on the robust scale, in every cell. */
  public Agreement(Pair pair) {
    this(pair, 1, Float.MAX_VALUE, null);
  }

  /**
   * Values are cut off at a ceiling, so that no wild voxel rules the figures. Gaps are left out.
   */
  Agreement(Pair pair, double gain, float ceiling, @Nullable Pair gaps) {
    int columns = pair.grid().columns();
    double[][] byPlane = new double[pair.first.planes.length][];
    new Pool<>(() -> new float[3][columns])
        .forEach(
            byPlane.length,
            (rows, p) -> {
              Rows.copy(pair.first.planes[p], rows[0]);
              Rows.scale(rows[1], (float) gain, pair.second.planes[p]);
              if (gaps != null) {
                Rows.sum(rows[2], 1, gaps.first.planes[p], 1, gaps.second.planes[p]);
              }
              byPlane[p] = moments(rows[0], rows[1], rows[2], ceiling);
            });
    double[] sums = new double[6];
    for (double[] moments : byPlane) {
      for (int k = 0; k < sums.length; k++) {
        sums[k] += moments[k];
      }
    }
    squaredDifference = sums[4];
    double cells = sums[5];
    double covariance = (sums[2] + sums[3] - sums[4]) / 2 - sums[0] * sums[1] / cells;
    double spread = (sums[2] - sums[0] * sums[0] / cells) * (sums[3] - sums[1] * sums[1] / cells);
    correlation = spread > 0 ? covariance / Math.sqrt(spread) : 0;
  }

  /** The part of an earlier squared difference that is left. */
  public double partLeftOf(Agreement before) {
    return before.squaredDifference > 0 ? squaredDifference / before.squaredDifference : 1;
  }

  /** The sums of x, y, x², y², (x − y)² and 1. */
  private static double[] moments(float[] first, float[] second, float[] unseen, float ceiling) {
    double sumX = 0;
    double sumY = 0;
    double squaresX = 0;
    double squaresY = 0;
    double differences = 0;
    int count = 0;
    for (int i = 0; i < first.length; i++) {
      if (unseen[i] < Corrected.SEEN) {
        double x = first[i] > ceiling ? ceiling : first[i] < -ceiling ? -ceiling : first[i];
        double y = second[i] > ceiling ? ceiling : second[i] < -ceiling ? -ceiling : second[i];
        sumX += x;
        sumY += y;
        squaresX += x * x;
        squaresY += y * y;
        differences += (x - y) * (x - y);
        count++;
      }
    }
    return new double[] {sumX, sumY, squaresX, squaresY, differences, count};
  }
}
