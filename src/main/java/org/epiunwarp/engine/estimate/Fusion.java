package org.epiunwarp.engine.estimate;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * The mean of what pairs with different encoding axes show of one head.
 *
 * <p>A pair is nearly exact, except along its own columns from where one of its scans folds. Where
 * one axis folds, another still sees. So each pair's variance is taken to grow with the fourth
 * power of its displacement's slope, spread a little along its columns.
 */
public final class Fusion {
  /**
   * The variance where the slope is zero. A field's errors lie at folds, and an image's all over.
   */
  private static final float OF_FIELD = 3e-4f;

  private static final float OF_IMAGE = 0.05f;

  /** In cells. */
  private static final double[] SPREAD = {2, 0.7, 0.7};

  private final Layout layout;
  private final float leastVariance;
  private final Volume sum;
  private final Volume weights;

  private Fusion(Layout layout, float leastVariance) {
    this.layout = layout;
    this.leastVariance = leastVariance;
    sum = Volume.onCells(layout.grid);
    weights = sum.zerosLike();
  }

  public static Fusion ofFields(Layout layout) {
    return new Fusion(layout, OF_FIELD);
  }

  public static Fusion ofImages(Layout layout) {
    return new Fusion(layout, OF_IMAGE);
  }

  /**
   * Adds what one pair shows, in its own layout.
   *
   * @param field its longer scan's displacement is {@code share · field}
   * @param seen 1 where both of its scans saw the head, falling to 0 where not
   */
  public void add(Layout own, Volume values, Volume field, double share, Volume seen) {
    float[][] d = field.planes;
    Volume steepness = field.zerosLike();
    Parallel.forEach(
        d.length,
        p -> {
          float[] slope = steepness.planes[p];
          Rows.sum(
              slope,
              (float) share / 2,
              d[Math.min(p + 1, d.length - 1)],
              (float) -share / 2,
              d[Math.max(p - 1, 0)]);
          Rows.clamp(slope, -1, 1);
          Rows.multiply(slope, slope, slope);
          Rows.multiply(slope, slope, slope);
          Rows.add(slope, -1, seen.planes[p]);
          Rows.add(slope, 1);
        });
    Volume weight = Resampling.smoothed(steepness, steepness.grid, SPREAD).plus(leastVariance);
    float[] ones = Rows.filled(weight.grid.columns(), 1);
    Parallel.forEach(d.length, p -> Rows.divide(weight.planes[p], ones, weight.planes[p]));
    weights.setSum(1, weights, 1, layout.from(own, weight));
    sum.setSum(1, sum, 1, layout.from(own, weight.multiply(values)));
  }

  public Volume mean() {
    return sum.copy().divide(weights);
  }

  /** The median of two fields' difference where an image is bright, and its median deviation. */
  public static double[] offsetAndScatter(Volume one, Volume other, Volume image) {
    double bright = Histogram.of(image).typical(Float.MAX_VALUE) / 2;
    int stride = 1 + image.grid.columns() / 2000;
    DoubleStream.Builder differences = DoubleStream.builder();
    for (int p = 0; p < image.planes.length; p++) {
      for (int c = p % stride; c < image.planes[p].length; c += stride) {
        if (image.planes[p][c] > bright) {
          differences.add(one.planes[p][c] - other.planes[p][c]);
        }
      }
    }
    double[] found = differences.add(0).build().toArray();
    double offset = Median.of(Arrays.stream(found));
    return new double[] {offset, Median.of(Arrays.stream(found).map(d -> Math.abs(d - offset)))};
  }
}
