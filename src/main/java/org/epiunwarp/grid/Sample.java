package org.epiunwarp.grid;

import java.util.Arrays;

/** Sorted values, for medians and other robust statistics. */
public final class Sample {
  private final float[] sorted;

  /** Takes over the first {@code count} values of an array. */
  public Sample(float[] values, int count) {
    sorted = count == values.length ? values : Arrays.copyOf(values, count);
    Arrays.sort(sorted);
  }

  public boolean isEmpty() {
    return sorted.length == 0;
  }

  /** The value that a given fraction of the others lie below. */
  public float quantile(double fraction) {
    return sorted[(int) Math.round(fraction * (sorted.length - 1))];
  }

  public float median() {
    return quantile(0.5);
  }
}
