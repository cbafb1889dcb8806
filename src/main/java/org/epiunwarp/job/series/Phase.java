package org.epiunwarp.job.series;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.epiunwarp.job.source.PhaseScale;
import org.epiunwarp.scan.Geometry;

/**
 * Moves a phase image as angles, so that nothing scales it and its wraps stay sharp. Scanners give
 * a turn as 2π, 360, 4096 or 8192, from zero or about it; a wrapped volume shows which by its
 * range.
 */
final class Phase {

  /** The share of a turn that the range of a phase without wraps is given. */
  private static final double UNWRAPPED_SHARE = 0.25;

  private Phase() {}

  /** Takes a map that is linear in the image, and gives a new array. */
  static float[] move(float[] phase, Geometry grid, UnaryOperator<float[]> map) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (float value : phase) {
      low = Float.isFinite(value) && value < low ? value : low;
      high = Float.isFinite(value) && value > high ? value : high;
    }
    if (!(high > low)) {
      float[] constant = new float[phase.length];
      Arrays.fill(constant, Float.isFinite(low) ? low : 0);
      return constant;
    }
    double range = (double) high - low;
    double middle = low + range / 2;
    double radians =
        2 * Math.PI / range * (PhaseScale.wraps(phase, grid, range) ? 1 : UNWRAPPED_SHARE);
    float[] real = new float[phase.length];
    float[] imaginary = new float[phase.length];
    for (int i = 0; i < phase.length; i++) {
      double angle = (phase[i] - middle) * radians;
      real[i] = (float) Math.cos(angle);
      imaginary[i] = (float) Math.sin(angle);
    }
    real = map.apply(real);
    imaginary = map.apply(imaginary);
    for (int i = 0; i < real.length; i++) {
      float moved = (float) (middle + Math.atan2(imaginary[i], real[i]) / radians);
      real[i] = Math.max(low, Math.min(high, moved));
    }
    return real;
  }
}
