package org.epiunwarp.engine.match;

import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Pair;

/**
 * Brings a pair to the intensity scale for which the weights are meant: outliers clipped, the gains
 * matched, and the median of the above-mean voxels at {@link #TISSUE}. Scaling by the maximum would
 * let one voxel set the regularisation.
 */
public final class Intensities {
  public static final float TISSUE = 100;
  private static final float PUBLISHED_RANGE = 256;

  /** Piled-up signal reaches a few times the bright end of the histogram. Beyond lie faults. */
  private static final double OUTLIER_FACTOR = 4;

  private static final double BRIGHT_END = 0.999;

  private final Pair pair;
  private final double[] ceilings = new double[2];
  private final double[] sums = new double[2];
  private final Volume[] clipped = new Volume[2];
  private final double[] typical = new double[2];

  Intensities(Pair pair) {
    this.pair = pair;
    Parallel.forEach(2, side -> measure(side));
  }

  private Volume seenByBoth(Volume image) {
    Pair gaps = pair.coverage.gaps;
    if (gaps == null) {
      return image;
    }
    return image.copy().multiply(gaps.first.plus(-1)).multiply(gaps.second.plus(-1));
  }

  private void measure(int side) {
    Volume image = pair.image(side);
    Volume seen = seenByBoth(image);
    Histogram histogram = Histogram.of(seen);
    float ceiling = (float) (OUTLIER_FACTOR * histogram.quantile(BRIGHT_END, 0));
    ceilings[side] = ceiling;
    typical[side] = histogram.typical(ceiling);
    clipped[side] = image.map(plane -> Rows.clamp(plane, -ceiling, ceiling));
    sums[side] = Rows.total(seenByBoth(clipped[side]).magnitudeSums());
  }

  /** The factor that gives the second image the first one's total signal. */
  double gain() {
    return sums[0] / sums[1];
  }

  double factor() {
    return 2 * TISSUE / (typical[0] + gain() * typical[1]);
  }

  float ceiling() {
    return (float) Math.max(ceilings[0], gain() * ceilings[1]);
  }

  /**
   * To be called once. A gap takes the other image's values, so that coarse copies show no
   * difference there.
   */
  Pair scaled() {
    double factor = factor();
    Volume first = clipped[0].scale(factor);
    Volume second = clipped[1].scale(gain() * factor);
    Pair gaps = pair.coverage.gaps;
    if (gaps != null) {
      Parallel.forEach(
          first.planes.length,
          p -> {
            fill(first.planes[p], gaps.first.planes[p], second.planes[p]);
            fill(second.planes[p], gaps.second.planes[p], first.planes[p]);
          });
    }
    return pair.with(first, second);
  }

  private static void fill(float[] values, float[] gaps, float[] others) {
    for (int c = 0; c < values.length; c++) {
      values[c] += gaps[c] * (others[c] - values[c]);
    }
  }

  /**
   * Fades, in place, what is no brighter than the noise. A magnitude image's background is not
   * zero, and as signal that no field stretches it would hold the field flat.
   */
  public static void removeFloor(Pair pair, double noise) {
    float floor = (float) Math.max(Float.MIN_NORMAL, 2 * noise * noise);
    Parallel.forEach(
        pair.first.planes.length,
        p -> {
          fade(pair.first.planes[p], floor);
          fade(pair.second.planes[p], floor);
        });
  }

  private static void fade(float[] values, float floor) {
    float[] squares = new float[values.length];
    Rows.multiply(squares, values, values);
    Rows.add(squares, floor);
    // v·v²/(v² + floor) = v − floor·v/(v² + floor).
    Rows.divide(squares, values, squares);
    Rows.add(values, -floor, squares);
  }

  /** Both images together mapped to 0..256, as the paper's weights assume. */
  public static Pair published(Pair pair) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    Pair scaled = pair.with(pair.first.copy(), pair.second.copy());
    Volume[] images = {scaled.first, scaled.second};
    for (Volume image : images) {
      for (float[] plane : image.planes) {
        for (float value : plane) {
          low = value < low ? value : low;
          high = value > high ? value : high;
        }
      }
    }
    for (Volume image : images) {
      for (float[] plane : image.planes) {
        Rows.add(plane, -low);
      }
      image.scale(PUBLISHED_RANGE / (high - low));
    }
    return scaled;
  }
}
