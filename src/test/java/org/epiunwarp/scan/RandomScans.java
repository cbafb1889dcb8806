package org.epiunwarp.scan;

import java.util.Random;

/** Seeded volumes and affines. */
public final class RandomScans {
  private RandomScans() {}

  public static float[] noise(Random random, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  public static Affine oblique(Random random) {
    Affine rigid =
        Affine.rigid(random.doubles(3, -180, 180).toArray(), random.doubles(3, -99, 99).toArray());
    return rigid.after(
        Affine.scaling(
            random.nextBoolean() ? 2 : -2, random.nextDouble(0.1, 4), random.nextDouble(0.1, 4)));
  }
}
