package org.epiunwarp.phantom;

import java.util.Arrays;
import java.util.Random;

/**
 * The fields that diffusion gradients leave behind. Each gradient coil has its own quadratic in
 * position, mostly linear, and a little is left of the volume before. They stay with the scanner.
 */
final class EddyCurrents {
  private static final double LEFT_OF_PREVIOUS = 0.15;
  private static final double REFERENCE_B = 1000;

  /** The typical size of the terms 1; x, y, z; x², y², z²; xy, yz, zx. */
  private static final double[] SIZES = {0.5, 0.8, 0.8, 0.8, 0.15, 0.15, 0.15, 0.15, 0.15, 0.15};

  private final double[][] coils = new double[3][SIZES.length];
  private final double radius;

  /** Takes the typical field in Hz at b = 1000, and the distance from the middle where it holds. */
  EddyCurrents(double hertz, double radius, Random random) {
    this.radius = radius;
    for (double[] coil : coils) {
      Arrays.setAll(coil, term -> hertz * SIZES[term] * random.nextGaussian());
    }
  }

  /** In Hz. It is zero in a volume without diffusion weighting. */
  Scanner.Quantity during(SeriesPlan plan, int volume) {
    double[] c = new double[SIZES.length];
    if (plan.bValues[volume] > 0) {
      add(c, 1, plan, volume);
      add(c, volume > 0 ? LEFT_OF_PREVIOUS : 0, plan, Math.max(0, volume - 1));
    }
    return (mmX, mmY, mmZ) -> {
      double x = mmX / radius;
      double y = mmY / radius;
      double z = mmZ / radius;
      return c[0]
          + x * (c[1] + c[4] * x + c[7] * y)
          + y * (c[2] + c[5] * y + c[8] * z)
          + z * (c[3] + c[6] * z + c[9] * x);
    };
  }

  private void add(double[] terms, double share, SeriesPlan plan, int volume) {
    double strength = share * Math.sqrt(plan.bValues[volume] / REFERENCE_B);
    for (int axis = 0; axis < 3; axis++) {
      for (int term = 0; term < terms.length; term++) {
        terms[term] += strength * plan.directions[volume][axis] * coils[axis][term];
      }
    }
  }
}
