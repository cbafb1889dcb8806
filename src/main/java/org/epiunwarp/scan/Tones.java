package org.epiunwarp.scan;

import java.util.Arrays;

/**
 * A volume's brightness and contrast, as its sorted values. Unlike the image itself, these hardly
 * change with motion, distortion or the grid.
 */
final class Tones {
  private static final int SAMPLES = 40_000;
  private static final int BINS = 64;

  /** The golden ratio's multiples spread evenly, whatever the rows' length. */
  private static final double GOLDEN = 0.6180339887498949;

  /** The mean absolute value. */
  final double brightness;

  private final double[] quantiles = new double[BINS];

  Tones(float[] volume) {
    float[] values = new float[Math.min(volume.length, SAMPLES)];
    for (int i = 0; i < values.length; i++) {
      float value = volume[volume.length <= SAMPLES ? i : (int) (i * GOLDEN % 1 * volume.length)];
      values[i] = Float.isFinite(value) ? value : 0;
    }
    Arrays.sort(values);
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      quantiles[(int) ((long) i * BINS / values.length)] += values[i];
      total += Math.abs(values[i]);
    }
    brightness = total / values.length;
    for (int bin = 0; bin < BINS && total > 0; bin++) {
      quantiles[bin] /= total;
    }
  }

  /** The share of the signal that lies at other tones than in the other, whatever their gain. */
  double contrastDistance(Tones other) {
    double distance = 0;
    for (int bin = 0; bin < BINS; bin++) {
      distance += Math.abs(quantiles[bin] - other.quantiles[bin]);
    }
    return distance;
  }
}
