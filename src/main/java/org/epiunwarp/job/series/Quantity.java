package org.epiunwarp.job.series;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.epiunwarp.engine.grid.Rows;

/** Moves a measured quantity: each voxel gets the mean over the stretch that it was recorded in. */
final class Quantity {
  /**
   * So large that a constant which the correction takes for background does not count beside it.
   */
  private static final float UNIT = 0x1p30f;

  /** In voxels. A shorter stretch is a point, as in a fold. */
  private static final float SHORTEST = 0.01f;

  private Quantity() {}

  /**
   * Divides the values, moved as signal, by a constant that was moved alike. Gives a new array.
   *
   * @param nearest gives each voxel its nearest source's value
   */
  static float[] move(
      float[] values, UnaryOperator<float[]> signal, UnaryOperator<float[]> nearest) {
    float[] scaled = Rows.finite(values).clone();
    float peak = Float.MIN_NORMAL * UNIT;
    for (float value : scaled) {
      peak = Math.max(peak, Math.abs(value));
    }
    float scale = Math.scalb(UNIT, -Math.getExponent(peak));
    Rows.scale(scaled, scale, scaled);
    float[] sums = signal.apply(scaled);
    Arrays.fill(scaled, UNIT);
    float[] lengths = signal.apply(scaled);
    float[] moved = nearest.apply(values);
    for (int i = 0; i < moved.length; i++) {
      moved[i] = lengths[i] > SHORTEST * UNIT ? sums[i] / lengths[i] * UNIT / scale : moved[i];
    }
    return moved;
  }
}
