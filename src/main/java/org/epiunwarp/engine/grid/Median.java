package org.epiunwarp.engine.grid;

import java.util.stream.DoubleStream;

/** The exact median of a few values. {@link Histogram} gives a quick one of many. */
public final class Median {
  private Median() {}

  /** Of the finite values, or NaN if there are none. */
  public static double of(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    int count = sorted.length;
    return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }
}
