package org.epiunwarp.job.series;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Histogram;

/** How finely a volume's values are known: by its noise, and by the steps that it was stored in. */
final class Grain {
  private static final int MOST_SAMPLES = 50_000;

  /** Rounding by this part of the noise adds less than a thousandth to it. */
  private static final double OF_NOISE = 1.0 / 8;

  /** A step that does no harm to an image, however clean, as a part of its tissue. */
  private static final double OF_TISSUE = 1e-3;

  private final double noise;
  private final double tissue;
  private final double storedStep;

  Grain(float[] volume) {
    // An odd step does not follow the rows.
    int stride = volume.length / MOST_SAMPLES | 1;
    float[] sample = new float[Math.max(0, volume.length - 2) / stride];
    Histogram roughness = new Histogram();
    Histogram values = new Histogram();
    for (int n = 0; n < sample.length; n++) {
      sample[n] = volume[n * stride + 1];
      values.add(sample[n]);
      roughness.add(volume[n * stride] - 2 * sample[n] + volume[n * stride + 2]);
    }
    noise = roughness.noiseOfSecondDifferences();
    tissue = values.quantile(0.5, 0);
    Arrays.sort(sample);
    storedStep =
        IntStream.range(1, sample.length)
            .mapToDouble(n -> sample[n] - sample[n - 1])
            .filter(gap -> gap > 0)
            .min()
            .orElse(0);
  }

  /** Anatomy can pass for noise, so this is never coarser than the scanner's own numbers. */
  double harmlessStep() {
    return Math.min(storedStep, OF_NOISE * noise);
  }

  boolean isLostBy(double step) {
    return tissue > 0 && step > Math.max(noise / 2, OF_TISSUE * tissue);
  }
}
