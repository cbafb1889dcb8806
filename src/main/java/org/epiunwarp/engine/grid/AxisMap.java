package org.epiunwarp.engine.grid;

import java.util.function.DoubleUnaryOperator;

/**
 * A sparse linear map between two lines of values: each target is a weighted mean of a run of
 * sources. Beyond the ends of the line the last value repeats.
 */
final class AxisMap {
  /** Of the filters (1, 4, 1)/6 and (1, 6, 1)/8. */
  static final double CUBIC_POLE = Math.sqrt(3) - 2;

  static final double QUADRATIC_POLE = Math.sqrt(8) - 3;

  final int sources;
  final int targets;
  private final int[] first;
  private final float[][] weights;

  /**
   * Puts target t at the source index {@code start + t·step}, and weighs the sources by their
   * distance from there.
   */
  AxisMap(
      int sources,
      int targets,
      double start,
      double step,
      double radius,
      DoubleUnaryOperator weight) {
    this(sources, targets, start, step, radius, weight, false);
  }

  /**
   * Undoes a spline's smoothing, by a filter that decays by its pole from cell to cell. The line is
   * mirrored about its ends, which gives the repeated last coefficient that the samplers assume.
   * The targets may begin before it.
   */
  static AxisMap inverse(int count, int start, int targets, double pole, double radius) {
    return new AxisMap(count, targets, start, 1, radius, d -> StrictMath.pow(pole, d), true);
  }

  private AxisMap(
      int sources,
      int targets,
      double start,
      double step,
      double radius,
      DoubleUnaryOperator weight,
      boolean mirrored) {
    this.sources = sources;
    this.targets = targets;
    first = new int[targets];
    weights = new float[targets][];
    // Between grids of one spacing every target has the same taps, and a tap costs an exponential.
    float[] taps = {};
    double reach = Double.NaN;
    for (int t = 0; t < targets; t++) {
      double centre = start + t * step;
      int low = (int) Math.floor(centre - radius) + 1;
      int high = (int) Math.ceil(centre + radius) - 1;
      if (centre - low != reach || high - low + 1 != taps.length) {
        reach = centre - low;
        taps = new float[high - low + 1];
        for (int n = 0; n < taps.length; n++) {
          taps[n] = (float) weight.applyAsDouble(Math.abs(n - reach));
        }
      }
      // What is mirrored in from before the line may reach further than the run itself.
      first[t] = clamp(mirrored ? Math.min(low, 2 * sources - 1 - high) : low);
      weights[t] = new float[clamp(mirrored ? Math.max(high, -1 - low) : high) - first[t] + 1];
      for (int s = low; s <= high; s++) {
        weights[t][(mirrored ? mirror(s) : clamp(s)) - first[t]] += taps[s - low];
      }
      Rows.scale(weights[t], (float) (1 / Rows.total(weights[t])), weights[t]);
    }
  }

  private int clamp(int index) {
    return Math.max(0, Math.min(sources - 1, index));
  }

  private int mirror(int index) {
    int folded = Math.floorMod(index, 2 * sources);
    return Math.min(folded, 2 * sources - 1 - folded);
  }

  /** Maps many lines at once, whose element s lies in {@code rows[s]}, to their target t. */
  void combine(float[][] rows, int t, float[] out) {
    Rows.combine(out, weights[t], rows, first[t]);
  }

  /** Maps the rows of some planes. */
  void apply(PlaneBatch from, PlaneBatch to) {
    for (int t = 0; t < targets; t++) {
      combine(from.rows, t, to.rows[t]);
    }
  }
}
