package org.epiunwarp.phantom;

import java.util.Random;
import org.epiunwarp.engine.grid.Parallel;

/**
 * A sum of plane waves of about one wavelength, in random directions and with unit variance. Its
 * zero set winds like the folds of a cortex. One period is tabulated, since sines are slow.
 */
final class Waves {
  private static final int PERIOD = 64;
  private static final int WRAP = PERIOD - 1;
  private static final int CYCLES_PER_PERIOD = 6;
  private static final int COUNT = 24;

  private final float[] table = new float[PERIOD * PERIOD * PERIOD];

  Waves(long seed) {
    Random random = new Random(seed);
    int[][] waves = new int[COUNT][];
    for (int w = 0; w < COUNT; w++) {
      waves[w] = randomWave(random);
    }
    float[] sine = new float[PERIOD];
    for (int i = 0; i < PERIOD; i++) {
      sine[i] = (float) (Math.sqrt(2.0 / COUNT) * StrictMath.sin(2 * Math.PI * i / PERIOD));
    }
    Parallel.forEach(
        PERIOD * PERIOD,
        row -> {
          for (int[] wave : waves) {
            int phase = wave[1] * (row % PERIOD) + wave[2] * (row / PERIOD) + wave[3];
            for (int i = 0; i < PERIOD; i++) {
              table[row * PERIOD + i] += sine[(phase + wave[0] * i) & WRAP];
            }
          }
        });
  }

  /** Whole cycles per period along x, y and z, then a phase. */
  private static int[] randomWave(Random random) {
    double[] direction = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
    double length = Head.length(direction[0], direction[1], direction[2]);
    int[] wave = {0, 0, 0, random.nextInt(PERIOD)};
    for (int d = 0; d < direction.length; d++) {
      wave[d] = (int) Math.round(CYCLES_PER_PERIOD * direction[d] / length);
    }
    return wave;
  }

  /** The value at a position given in wavelengths. */
  double at(double x, double y, double z) {
    double cells = (double) PERIOD / CYCLES_PER_PERIOD;
    double depth = z * cells;
    double floor = Math.floor(depth);
    double near = inPlane(x * cells, y * cells, (int) floor);
    return Head.mix(near, inPlane(x * cells, y * cells, (int) floor + 1), depth - floor);
  }

  private double inPlane(double x, double y, int k) {
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    double near = Head.mix(value(i, j, k), value(i + 1, j, k), x - i);
    return Head.mix(near, Head.mix(value(i, j + 1, k), value(i + 1, j + 1, k), x - i), y - j);
  }

  private float value(int i, int j, int k) {
    return table[((k & WRAP) * PERIOD + (j & WRAP)) * PERIOD + (i & WRAP)];
  }
}
