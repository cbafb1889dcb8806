package org.epiunwarp.engine.grid;

/**
 * The distribution of magnitudes, for medians and other robust statistics. Its bins follow a
 * float's leading bits, so each is under 2% wide on any scale.
 */
public final class Histogram {
  private static final int DROPPED_BITS = 17;
  private static final int BINS = 1 << (31 - DROPPED_BITS);

  private static final int MOST_SAMPLES = 150_000;

  private static final double BRIGHT_END = 0.99;

  /** The median magnitude of unit noise's second difference: 0.6745 √6. */
  private static final double MEDIAN_ROUGHNESS = 1.652;

  private long added;
  private final int[] counts = new int[BINS];
  private final double[] sums = new double[BINS];

  /** Of a sample of the cells, if there are many. */
  public static Histogram of(Volume volume) {
    Histogram histogram = new Histogram();
    int stride = volume.grid.strideFor(MOST_SAMPLES);
    for (int p = 0; p < volume.planes.length; p++) {
      histogram.addAll(volume.planes[p], p % stride, stride);
    }
    return histogram;
  }

  private void addAll(float[] values, int start, int stride) {
    for (int i = start; i < values.length; i += stride) {
      add(values[i]);
    }
  }

  /** Counts a value's magnitude. Zeros are left out: they mark what a scanner did not measure. */
  public void add(float value) {
    added++;
    if (value != 0) {
      int bin = bin(value);
      counts[bin]++;
      sums[bin] += Math.abs(value);
    }
  }

  private static int bin(float value) {
    return Float.floatToRawIntBits(value) << 1 >>> (DROPPED_BITS + 1);
  }

  private static double lowerEdge(int bin) {
    return Float.intBitsToFloat(bin << DROPPED_BITS);
  }

  /** A quantile of the magnitudes from a threshold up, or 0 if there are none. */
  public double quantile(double fraction, double threshold) {
    int first = bin((float) threshold);
    double rank = 0;
    for (int bin = first; bin < BINS; bin++) {
      rank += fraction * counts[bin];
    }
    for (int bin = first; bin < BINS; bin++) {
      if (counts[bin] > 0 && rank <= counts[bin]) {
        return lowerEdge(bin) + rank / counts[bin] * (lowerEdge(bin + 1) - lowerEdge(bin));
      }
      rank -= counts[bin];
    }
    return 0;
  }

  /** The median of the magnitudes that pass their mean, in which each counts up to a ceiling. */
  public double typical(double ceiling) {
    return quantile(0.5, sum(ceiling) / added);
  }

  /** The standard deviation of the noise whose second differences were counted. */
  public double noiseOfSecondDifferences() {
    return quantile(0.5, 0) / MEDIAN_ROUGHNESS;
  }

  /** The mean magnitude, on which a few wild values have no hold. */
  public double robustMean() {
    return sum(quantile(BRIGHT_END, 0)) / added;
  }

  /** The sum of the magnitudes, each cut off at a ceiling. */
  public double sum(double ceiling) {
    double sum = 0;
    for (int bin = 0; bin < BINS; bin++) {
      sum += Math.min(sums[bin], counts[bin] * ceiling);
    }
    return sum;
  }
}
