package org.epiunwarp.job.series;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epiunwarp.engine.series.Consistency;
import org.epiunwarp.engine.series.Trajectory;
import org.epiunwarp.report.SeriesPage;

/** A realigned diffusion series' eddy fields, and how well its corrected volumes agree. */
final class EddyTable {
  private static final List<String> COLUMNS =
      Arrays.asList(
          "eddy_1",
          "eddy_i",
          "eddy_j",
          "eddy_k",
          "eddy_ii",
          "eddy_ij",
          "eddy_ik",
          "eddy_jj",
          "eddy_jk",
          "eddy_kk",
          "residual");

  /** The unit of position, so that each term is a displacement at the edge of a head. */
  private static final double UNIT_MM = 100;

  /** Is to see every corrected volume. */
  final Consistency consistency;

  private final double[][] terms;

  EddyTable(Trajectory run) {
    consistency = new Consistency(run);
    terms = run.eddyTerms(UNIT_MM);
  }

  private double[][] rows() {
    return IntStream.range(0, terms.length)
        .mapToObj(
            v ->
                DoubleStream.concat(
                        Arrays.stream(terms[v]), DoubleStream.of(consistency.residual(v)))
                    .toArray())
        .toArray(double[][]::new);
  }

  void write(Path file) {
    MotionTable.write(file, COLUMNS, rows());
  }

  void addTo(SeriesPage page) {
    page.diffusion(rows(), consistency.contrastToNoise());
  }

  JsonArray shells() {
    JsonArray shells = new JsonArray();
    consistency
        .contrastToNoise()
        .forEach(
            (b, ratio) -> {
              JsonObject shell = new JsonObject();
              shell.addProperty("BValue", Math.round(b));
              shell.addProperty("ContrastToNoise", Math.round(100 * ratio) / 100.0);
              shells.add(shell);
            });
    return shells;
  }
}
