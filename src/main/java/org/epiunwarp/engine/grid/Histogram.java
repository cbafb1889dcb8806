package org.epiunwarp.engine.grid;

/**
 * The distribution of magnitudes, for medians and other robust statistics. Its bins follow a
 * float's leading bits, so each is under 1% wide on any scale.
 */
public final class Histogram {
  private static final int DROPPED_BITS = 16;
  private static final int BINS = 1 << (31 - DROPPED_BITS);

  private final int[] counts = new int[BINS];
  private final double[] sums = new double[BINS];

  public static Histogram of(Volume volume) {
    Histogram histogram = new Histogram();
    for (float[] plane : volume.planes) {
      histogram.addAll(plane);
    }
    return histogram;
  }

  private void addAll(float[] values) {
    for (float value : values) {
      add(value);
    }
  }

  /** Counts a value's magnitude. Zeros are left out: they mark what a scanner did not measure. */
  public void add(float value) {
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

  /** The median of the magnitudes that pass their mean over so many cells. */
  public double typical(long cells) {
    return quantile(0.5, sum(Float.MAX_VALUE) / cells);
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
