package org.epiunwarp.engine.grid;

/**
 * Rounds by a float's own addition, which is quicker than a cast to int and back, and which the JIT
 * vectorises. It holds for magnitudes below 2²², and ties go to the even number.
 */
public final class Rounding {
  /** From here on, floats lie a whole number apart. */
  private static final float SHIFT = 0x1.8p23f;

  private static final int SHIFT_BITS = Float.floatToRawIntBits(SHIFT);

  private Rounding() {}

  public static int nearest(float value) {
    return Float.floatToRawIntBits(value + SHIFT) - SHIFT_BITS;
  }

  public static int floor(float value) {
    return nearest(value) + (Float.floatToRawIntBits(rest(value) + 0f) >> 31);
  }

  /** How far a value lies beyond its {@link #nearest} whole number. */
  public static float rest(float value) {
    return value - (value + SHIFT - SHIFT);
  }

  /** Rounds a row in place. */
  static void toNearest(float[] values) {
    Rows.add(values, SHIFT);
    Rows.add(values, -SHIFT);
  }
}
