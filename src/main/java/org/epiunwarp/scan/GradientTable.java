package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.series.Weighting;
import org.epiunwarp.remark.Remark;
import org.jspecify.annotations.Nullable;

/**
 * A series' diffusion weighting, with a row for each volume, however it was written. Either half
 * may be missing, or both. Immutable.
 */
public final class GradientTable {
  public static final GradientTable NONE = new GradientTable(null, null);

  private static final double THOUSAND = 1000;

  /** A shorter vector is rounding, and no direction. */
  private static final double SHORTEST_VECTOR = 1e-3;

  private final double @Nullable [] written;
  private final double @Nullable [][] directions;
  private final double unit;

  /** From b-values as they were written, and directions along the series' stored axes. */
  public GradientTable(double @Nullable [] written, double @Nullable [][] directions) {
    this(written, directions, written != null && isInThousands(written) ? THOUSAND : 1);
  }

  private GradientTable(
      double @Nullable [] written, double @Nullable [][] directions, double unit) {
    this.written = written;
    this.directions = directions;
    this.unit = unit;
  }

  /** Unweighted volumes are often listed as 5 or 10, or as 0.001, but never as 0.2 to 4. */
  private static boolean isInThousands(double[] values) {
    return Arrays.stream(values).allMatch(b -> b <= 20)
        && Arrays.stream(values).anyMatch(b -> b * THOUSAND <= Weighting.GREATEST_LOWEST_SHELL)
        && Arrays.stream(values).anyMatch(b -> b >= 0.2 && b <= 4);
  }

  /** In s/mm². */
  public double @Nullable [] bValues() {
    return written == null ? null : Arrays.stream(written).map(b -> b * unit).toArray();
  }

  /** In the unit that they came in, which an output keeps. */
  public double @Nullable [] writtenValues() {
    return written == null ? null : written.clone();
  }

  /** Along the series' stored axes, of the length that they came with; zero where it was NaN. */
  public double @Nullable [][] directions() {
    return directions == null
        ? null
        : Arrays.stream(directions).map(double[]::clone).toArray(double[][]::new);
  }

  /** The least b-value, or 0 without any. */
  public double lowest() {
    return written == null ? 0 : unit * Arrays.stream(written).min().orElse(0);
  }

  /** By their {@link Weighting}. None, without b-values. */
  public BitSet unweighted() {
    double[] values = bValues();
    return values == null ? new BitSet() : Weighting.unweighted(values);
  }

  /** Whether {@link #unweighted} has to make do with a shell above b = 50. */
  public boolean hasOnlyALowShell() {
    return lowest() > Weighting.GREATEST_UNWEIGHTED && lowest() <= Weighting.GREATEST_LOWEST_SHELL;
  }

  public boolean hasWeighted() {
    return written != null && unweighted().cardinality() < written.length;
  }

  /** The volumes that have a direction. */
  public BitSet directed() {
    BitSet found = new BitSet();
    for (int volume = 0; directions != null && volume < directions.length; volume++) {
      found.set(volume, Vectors.length(directions[volume]) > SHORTEST_VECTOR);
    }
    return found;
  }

  /** The rows of some volumes. */
  public GradientTable select(BitSet volumes) {
    double[] values = written;
    double[][] vectors = directions;
    return new GradientTable(
        values == null ? null : volumes.stream().mapToDouble(v -> values[v]).toArray(),
        vectors == null
            ? null
            : volumes.stream().mapToObj(v -> vectors[v]).toArray(double[][]::new),
        unit);
  }

  /** The same gradients along other axes. */
  public GradientTable turned(UnaryOperator<double[]> turn) {
    return directions == null
        ? this
        : new GradientTable(
            written, Arrays.stream(directions).map(turn).toArray(double[][]::new), unit);
  }

  /** What had to be assumed in reading it. */
  public List<Remark> remarks(Object series) {
    return unit == 1
        ? Collections.emptyList()
        : Collections.singletonList(
            TableCause.B_VALUES_IN_THOUSANDS
                .say("its b-values are so small that they were read as thousands: 1 means 1000.")
                .about(series));
  }
}
