package org.epiunwarp.engine.grid;

import java.util.function.DoubleUnaryOperator;

/**
 * A sparse linear map between two lines of values: each target is a weighted mean of a run of
 * sources. Beyond the ends of the line the last value repeats.
 */
final class AxisMap {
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

  /** A filter that takes the line to be mirrored about its two ends. */
  static AxisMap mirroring(int count, double radius, DoubleUnaryOperator weight) {
    return new AxisMap(count, count, 0, 1, radius, weight, true);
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
    for (int t = 0; t < targets; t++) {
      double centre = start + t * step;
      int low = (int) Math.floor(centre - radius) + 1;
      int high = (int) Math.ceil(centre + radius) - 1;
      first[t] = clamp(low);
      weights[t] = new float[clamp(high) - first[t] + 1];
      for (int s = low; s <= high; s++) {
        weights[t][(mirrored ? mirror(s) : clamp(s)) - first[t]] +=
            (float) weight.applyAsDouble(Math.abs(s - centre));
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
    Rows.scale(out, weights[t][0], rows[first[t]]);
    for (int s = 1; s < weights[t].length; s++) {
      Rows.add(out, weights[t][s], rows[first[t] + s]);
    }
  }

  /** Maps one line, which starts at an offset in its array. */
  void apply(float[] line, int offset, float[] out, int outOffset) {
    for (int t = 0; t < targets; t++) {
      float[] weight = weights[t];
      int start = offset + first[t];
      float sum = 0;
      for (int s = 0; s < weight.length; s++) {
        sum += weight[s] * line[start + s];
      }
      out[outOffset + t] = sum;
    }
  }
}
