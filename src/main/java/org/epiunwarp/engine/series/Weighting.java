package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Which b-values count as no weighting, for the whole program. They are in s/mm². */
public final class Weighting {
  public static final double GREATEST_UNWEIGHTED = 50;

  /** A series with no b = 0 may have a lowest shell of about 100, scattered a little. */
  public static final double GREATEST_LOWEST_SHELL = 120;

  private static final double SHELL_WIDTH = 30;

  private Weighting() {}

  /** The volumes of b up to 50, or else of a lowest shell of up to about 100. May be none. */
  public static BitSet unweighted(double[] bValues) {
    double lowest = Arrays.stream(bValues).min().orElse(0);
    double greatest =
        lowest > GREATEST_UNWEIGHTED && lowest <= GREATEST_LOWEST_SHELL
            ? lowest + SHELL_WIDTH
            : GREATEST_UNWEIGHTED;
    BitSet found = new BitSet();
    IntStream.range(0, bValues.length).filter(v -> bValues[v] <= greatest).forEach(found::set);
    return found;
  }
}
