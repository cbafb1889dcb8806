package org.epiunwarp.study;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.report.TablePicture;

/** Experiment 5: what each solver needs, and what it reaches, on the whole pair. */
final class SolverTable {
  static final String NAME = "solvers";

  private SolverTable() {}

  static Finding of(Runs runs) {
    Finding.Table table =
        new Finding.Table(
            "solver",
            "iterations_by_level",
            "pcg_iterations_by_level",
            "solve_seconds",
            "ssd_reduction_percent",
            "ncc_before",
            "ncc_after");
    TablePicture picture =
        new TablePicture("All solvers on the whole pair; levels run from coarse to fine")
            .row(
                "solver",
                "iterations",
                "PCG iterations",
                "seconds",
                "SSD reduction",
                "NCC before",
                "NCC after");
    runs.results.forEach(
        (variant, run) -> {
          Map<Integer, Integer> outer = new TreeMap<>();
          Map<Integer, Integer> inner = new TreeMap<>();
          count(run.history, outer, inner);
          table.add(
              Runs.label(variant),
              byLevel(outer),
              byLevel(inner),
              run.seconds,
              run.ssdReductionPercent,
              run.nccBefore,
              run.nccAfter);
          picture.row(
              Runs.label(variant),
              byLevel(outer),
              byLevel(inner),
              String.format(Locale.ROOT, "%.2f", run.seconds),
              String.format(Locale.ROOT, "%.1f%%", run.ssdReductionPercent),
              String.format(Locale.ROOT, "%.3f", run.nccBefore),
              String.format(Locale.ROOT, "%.3f", run.nccAfter));
        });
    return new Finding(NAME, table, picture.draw());
  }

  private static void count(
      List<Step> history, Map<Integer, Integer> outer, Map<Integer, Integer> inner) {
    for (Step step : history) {
      outer.put(step.level, step.iteration);
      Double pcg = step.figures.get("pcg_iterations");
      if (pcg != null) {
        inner.merge(step.level, pcg.intValue(), Integer::sum);
      }
    }
  }

  /** With slashes, a spreadsheet would take the counts for a date. */
  private static String byLevel(Map<Integer, Integer> counts) {
    return counts.values().stream().map(String::valueOf).collect(Collectors.joining(" + "));
  }
}
