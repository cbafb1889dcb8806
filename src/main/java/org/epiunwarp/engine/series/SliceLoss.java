package org.epiunwarp.engine.series;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Median;

/** Tells the slices that lost signal from the ordinary scatter about a prediction. */
final class SliceLoss {
  /** A lost slice keeps less than this of its signal, and lies so many deviations low. */
  private static final double MOST_KEPT = 0.87;

  private static final double SURELY_LOST = 0.65;
  private static final double DEVIATIONS = 5;
  private static final double DEVIATIONS_PER_MEDIAN = 1.48;

  /** A slice that is all but empty is not amplified further. */
  private static final double LEAST_KEPT = 0.05;

  /** With fewer volumes, the lost one cannot be told from the others. */
  static final int FEWEST_VOLUMES = 3;

  /** A slice with less than this part of the largest one's tissue is not judged. */
  static final double SMALLEST_SLICE = 0.125;

  private SliceLoss() {}

  /**
   * The part of its signal that each slice kept, which is exactly 1 unless it is lost.
   *
   * @param ratios by volume and slice, for like volumes: signal over prediction, or NaN
   */
  static double[][] kept(double[][] ratios) {
    double[][] kept = new double[ratios.length][];
    Arrays.setAll(kept, v -> dividedByMedian(ratios[v]));
    // A dim volume, or one at the end of a range of b-values, scatters more in all its slices.
    double[] own =
        Arrays.stream(kept)
            .mapToDouble(row -> Median.of(Arrays.stream(row).map(r -> Math.abs(r - 1))))
            .toArray();
    double pooled =
        Median.of(Arrays.stream(kept).flatMapToDouble(Arrays::stream).map(r -> Math.abs(r - 1)));
    for (int z = 0; ratios.length > 0 && z < ratios[0].length; z++) {
      int slice = z;
      double[] across = Arrays.stream(kept).mapToDouble(row -> row[slice]).toArray();
      double[] relative = dividedByMedian(across);
      double spread =
          Math.max(pooled, Median.of(Arrays.stream(relative).map(r -> Math.abs(r - 1))));
      // Several losses in one slice spoil each other's predictions, and so widen its spread.
      double gross = Math.min(SURELY_LOST, 1 - 2 * DEVIATIONS * DEVIATIONS_PER_MEDIAN * pooled);
      for (int v = 0; v < ratios.length; v++) {
        double limit =
            Math.max(
                gross,
                Math.min(
                    MOST_KEPT, 1 - DEVIATIONS * DEVIATIONS_PER_MEDIAN * Math.max(spread, own[v])));
        boolean lost = relative[v] < limit && across[v] < limit;
        kept[v][z] = lost ? Math.max(LEAST_KEPT, relative[v]) : 1;
      }
    }
    return kept;
  }

  /**
   * The same for one volume, from its slices' sums. Only a gross dip shows, of one slice or two.
   */
  static double[] keptByNeighbours(double[] sums) {
    double[] kept = new double[sums.length];
    Arrays.fill(kept, 1);
    double smallest = SMALLEST_SLICE * Arrays.stream(sums).max().orElse(0);
    for (int z = 1; z + 1 < sums.length; z++) {
      double below = Math.max(sums[z - 1], sums[Math.max(0, z - 2)]);
      double above = Math.max(sums[z + 1], sums[Math.min(sums.length - 1, z + 2)]);
      double expected = Math.min(below, above);
      if (expected > smallest && sums[z] < SURELY_LOST * expected) {
        kept[z] = Math.max(LEAST_KEPT, sums[z] / expected);
      }
    }
    return kept;
  }

  private static double[] dividedByMedian(double[] values) {
    double median = Median.of(Arrays.stream(values));
    return Arrays.stream(values).map(value -> value / median).toArray();
  }
}
