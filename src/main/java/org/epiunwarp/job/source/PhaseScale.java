package org.epiunwarp.job.source;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Sidecar;

/** How a phase image stores its angles. Its own extremes do not tell, once it has been masked. */
public final class PhaseScale {
  /** Radians, degrees, Siemens' twelve bits, milliradians, Siemens' rescaled, and sixteen bits. */
  private static final double[] TURNS = {2 * Math.PI, 360, 4096, 2000 * Math.PI, 8192, 65_536};

  private static final double TURN_IN_DEGREES = 360;
  private static final double SIEMENS_TURN = 8192;

  /** A step between neighbours of this share of the range is a wrap. */
  private static final double WRAP = 0.9;

  /** In turns: a scanner is tuned to the head more closely than this. */
  private static final double WORST_TUNING = 0.15;

  public final double low;
  public final double high;
  private final boolean wraps;
  private final float[] values;

  public PhaseScale(float[] values, Geometry grid) {
    this.values = values;
    DoubleSummaryStatistics range =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    low = range.getMin();
    high = range.getMax();
    wraps = wraps(values, grid, high - low);
  }

  /** Whether any two neighbours lie nearly the whole range apart. */
  public static boolean wraps(float[] phase, Geometry grid, double range) {
    int stride = 1;
    for (int axis = 0; axis < 3; stride *= grid.size(axis++)) {
      for (int i = stride; i < phase.length; i++) {
        if (Math.abs(phase[i] - phase[i - stride]) > WRAP * range
            && i / stride % grid.size(axis) > 0) {
          return true;
        }
      }
    }
    return false;
  }

  private OptionalDouble filledTurn() {
    return Arrays.stream(TURNS)
        .filter(turn -> wraps && Math.abs((high - low) / turn - 1) < 0.03)
        .findFirst();
  }

  /**
   * Whether it wraps at a turn that phases are stored with, and that no field in Hz is likely to.
   */
  public boolean isSurelyPhase(Sidecar sidecar) {
    return sidecar.texts("Units").stream().allMatch("Hz"::equalsIgnoreCase)
        && filledTurn().orElse(TURN_IN_DEGREES) != TURN_IN_DEGREES;
  }

  /**
   * The values in turns, with NaN for exact zeros, which mark a mask.
   *
   * @param isDifference whether it is a difference of two echoes, which lies near zero in the head
   */
  public float[] inTurns(String name, boolean isDifference) {
    boolean unsigned = low >= 0;
    double usual =
        Math.max(high, -low) < 1.01 * TURNS[0]
            ? TURNS[0]
            : unsigned ? SIEMENS_TURN / 2 : SIEMENS_TURN;
    double turn = filledTurn().orElse(usual);
    float[] turns = new float[values.length];
    double meanCosine = 0;
    for (int i = 0; i < turns.length; i++) {
      turns[i] = values[i] == 0 ? Float.NaN : (float) (values[i] / turn);
      meanCosine += Float.isFinite(turns[i]) ? Math.cos(2 * Math.PI * turns[i]) : 0;
    }
    if (unsigned
        && !filledTurn().isPresent()
        && !(Math.abs(middle() / turn - 0.5) < WORST_TUNING && high <= turn)) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          name,
          "it does not look like a phase: its values run from %s to %s and never wrap, as a magnitude's do. Give the map's phase image.",
          Numbers.text(low, 4),
          Numbers.text(high, 4));
    }
    // Unsigned values have their zero at one end or in the middle.
    Rows.add(turns, unsigned && isDifference && meanCosine < 0 ? -0.5f : 0);
    return turns;
  }

  private double middle() {
    return Median.of(
        IntStream.range(0, values.length).filter(i -> values[i] > 0).mapToDouble(i -> values[i]));
  }
}
