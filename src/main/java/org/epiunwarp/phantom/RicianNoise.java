package org.epiunwarp.phantom;

import java.util.SplittableRandom;
import org.epiunwarp.engine.grid.Parallel;

/** The noise of a magnitude image: Gaussian on the real and the imaginary part alike. */
final class RicianNoise {
  private static final int BLOCK = 1 << 14;

  private RicianNoise() {}

  /** Adds noise in place. */
  static void add(float[] image, double sigma, long seed) {
    SplittableRandom source = new SplittableRandom(seed);
    long[] seeds = source.longs((image.length + BLOCK - 1) / BLOCK).toArray();
    Parallel.forEach(
        seeds.length,
        block -> {
          SplittableRandom random = new SplittableRandom(seeds[block]);
          for (int i = block * BLOCK; i < Math.min(image.length, (block + 1) * BLOCK); i++) {
            image[i] = (float) noisy(image[i], sigma, random);
          }
        });
  }

  /** Draws both parts at once, by Marsaglia's polar method. */
  private static double noisy(double signal, double sigma, SplittableRandom random) {
    double x;
    double y;
    double squared;
    do {
      x = 2 * random.nextDouble() - 1;
      y = 2 * random.nextDouble() - 1;
      squared = x * x + y * y;
    } while (squared >= 1 || squared == 0);
    double scale = sigma * Math.sqrt(-2 * Math.log(squared) / squared);
    return Head.length(signal + scale * x, scale * y, 0);
  }
}
