package org.epiunwarp.engine.model;

/**
 * The penalty {@code φ(s) = s⁴ / (1 − s²)} on the field's slope s, infinite for {@code |s| ≥ 1}.
 */
final class Barrier {
  private Barrier() {}

  /** Writes φ, φ′ and φ″ for a row of slopes. */
  static void evaluate(float[] slopes, float[] value, float[] first, float[] second) {
    for (int i = 0; i < slopes.length; i++) {
      float s = slopes[i];
      float square = s * s;
      float pole = square < 1 ? 1 / (1 - square) : Float.POSITIVE_INFINITY;
      value[i] = square * square * pole;
      first[i] = 2 * s * square * (2 - square) * pole * pole;
      second[i] = 2 * square * ((square - 3) * square + 6) * pole * pole * pole;
    }
  }
}
