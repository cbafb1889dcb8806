package org.epiunwarp.format.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/**
 * A series' diffusion weighting, with a row for each volume, however it was written. Either half
 * may be missing, or both. Immutable.
 */
public final class GradientTable {
  public static final GradientTable NONE = new GradientTable(null, null);

  /** In s/mm². A series with no b = 0 may have a lowest shell of about 100, scattered a little. */
  private static final double GREATEST_LOWEST_SHELL = 120;

  private static final double SHELL_WIDTH = 30;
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

  /** The table in the files beside an image. One of another length than the series is refused. */
  public static GradientTable beside(Path image, Series series) {
    return read(Gradients.bvalBeside(image), Gradients.bvecBeside(image), series);
  }

  public static GradientTable read(@Nullable Path bval, @Nullable Path bvec, Series series) {
    return new GradientTable(
        bval == null ? null : Gradients.readValues(bval, series.volumes()),
        bvec == null ? null : Gradients.readDirections(bvec, series.volumes(), series.geometry()));
  }

  /** Unweighted volumes are often listed as 5 or 10, or as 0.001, but never as 0.2 to 4. */
  private static boolean isInThousands(double[] values) {
    return Arrays.stream(values).allMatch(b -> b <= 20)
        && Arrays.stream(values).anyMatch(b -> b * THOUSAND <= GREATEST_LOWEST_SHELL)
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

  /** The volumes of b up to 50, or else of a lowest shell of up to about 100. May be none. */
  public BitSet unweighted() {
    double lowest = lowest();
    double greatest =
        lowest <= Gradients.GREATEST_UNWEIGHTED
            ? Gradients.GREATEST_UNWEIGHTED
            : lowest <= GREATEST_LOWEST_SHELL ? lowest + SHELL_WIDTH : 0;
    return volumes(volume -> bValue(volume) <= greatest);
  }

  /** Whether {@link #unweighted} has to make do with a shell above b = 50. */
  public boolean hasOnlyALowShell() {
    return lowest() > Gradients.GREATEST_UNWEIGHTED && lowest() <= GREATEST_LOWEST_SHELL;
  }

  public boolean hasWeighted() {
    return written != null && unweighted().cardinality() < written.length;
  }

  /**
   * The volumes with a high b-value and no direction. Each is a trace image (Philips) or is really
   * unweighted (GE), and only its brightness tells which.
   */
  public BitSet withoutDirection() {
    double[][] vectors = directions;
    BitSet found = volumes(volume -> vectors != null && length(vectors[volume]) < SHORTEST_VECTOR);
    found.andNot(unweighted());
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

  private double bValue(int volume) {
    return written == null ? 0 : unit * written[volume];
  }

  private BitSet volumes(IntPredicate test) {
    BitSet found = new BitSet();
    IntStream.range(0, written == null ? 0 : written.length).filter(test).forEach(found::set);
    return found;
  }

  private static double length(double[] vector) {
    return Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
  }
}
