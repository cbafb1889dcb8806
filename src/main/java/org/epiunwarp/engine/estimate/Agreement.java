package org.epiunwarp.engine.estimate;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.match.Intensities;
import org.epiunwarp.engine.model.Pair;
import org.jspecify.annotations.Nullable;

/** How alike the two images of a pair are, with the second multiplied by a gain. */
public final class Agreement {
  /** Of a larger pair, only some planes are looked at. */
  private static final long MOST_CELLS = 2_000_000;

  public final double squaredDifference;
  public final double correlation;

  /** Of a pair on the robust scale, in every cell. */
  public Agreement(Pair pair) {
    this(pair, 1, 100 * Intensities.TISSUE, null);
  }

  /**
   * Values are cut off at a ceiling, so that no wild voxel rules the figures. Gaps are left out.
   */
  Agreement(Pair pair, double gain, float ceiling, @Nullable Pair gaps) {
    int columns = pair.grid().columns();
    int stride = pair.grid().strideFor(MOST_CELLS);
    double[][] byPlane = new double[(pair.first.planes.length + stride - 1) / stride][];
    new Pool<>(() -> new float[3][columns])
        .forEach(
            byPlane.length,
            (rows, n) -> {
              int p = n * stride;
              Rows.copy(pair.first.planes[p], rows[0]);
              Rows.scale(rows[1], (float) gain, pair.second.planes[p]);
              Arrays.fill(rows[2], 1);
              if (gaps != null) {
                markSeen(rows[2], gaps.first.planes[p], gaps.second.planes[p]);
              }
              byPlane[n] = moments(rows[0], rows[1], rows[2], ceiling);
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

  private static void markSeen(float[] seen, float[] firstGaps, float[] secondGaps) {
    for (int i = 0; i < seen.length; i++) {
      seen[i] = firstGaps[i] + secondGaps[i] < Corrected.SEEN ? 1 : 0;
    }
  }

  /**
   * The sums of x, y, x², y², (x − y)² and 1 where seen. They are in units of the ceiling, which no
   * square overruns.
   */
  private static double[] moments(float[] x, float[] y, float[] seen, float ceiling) {
    for (float[] row : new float[][] {x, y}) {
      Rows.scale(row, 1 / ceiling, row);
      Rows.clamp(row, -1, 1);
      Rows.multiply(row, row, seen);
    }
    double[] sums = {
      Rows.dot(x, seen), Rows.dot(y, seen), Rows.dot(x, x), Rows.dot(y, y), 0, Rows.dot(seen, seen)
    };
    Rows.add(x, -1, y);
    sums[4] = Rows.dot(x, x);
    return sums;
  }
}
