package org.epiunwarp.imagej.view;

import ij.measure.ResultsTable;
import java.awt.GraphicsEnvironment;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.imagej.image.Anatomy;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;

/** The figures that sum up a job, for a table and for macros. */
public final class FigureTable {
  static final String TITLE = "EPI Unwarp Results";
  private static volatile Map<String, Object> last = Collections.emptyMap();

  private FigureTable() {}

  /** Those of the last job, by name. */
  public static Map<String, Object> last() {
    return last;
  }

  public static Map<String, Object> of(ReversedScans pair, Solution solution) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("first", pair.scans.get(0).name());
    row.put("second", pair.scans.get(1).name());
    row.put("phase", direction(pair.acquisition));
    row.put("readout", pair.acquisition.readout(0));
    row.put("ssd_reduction_percent", solution.ssdReductionPercent());
    row.put("ncc_before", solution.before.correlation);
    row.put("ncc_after", solution.after.correlation);
    row.put("motion_mm", solution.pose(1).distance());
    row.put("motion_degrees", solution.pose(1).degrees());
    row.put("iterations", solution.history.size());
    row.put("solve_seconds", solution.facts.seconds);
    row.put("warnings", String.join(" ", pair.remarks.texts(Severity.WARNING, Messages.SPELLING)));
    return row;
  }

  /** As the question {@code phase} spells it. */
  public static String direction(Acquisition acquisition) {
    String sign = acquisition.direction(0).polarity > 0 ? "+" : "-";
    return "xyz".charAt(acquisition.direction(0).axis) + (acquisition.polarityAssumed ? "" : sign);
  }

  /** The same for a person, as in "y- (anterior to posterior)". */
  public static String direction(Acquisition acquisition, Geometry grid) {
    PhaseEncoding known =
        acquisition.polarityAssumed
            ? new PhaseEncoding(acquisition.direction(0).axis, 0)
            : acquisition.direction(0);
    return direction(acquisition)
        + (grid.isOriented() ? " (" + Anatomy.words(known, grid) + ")" : "");
  }

  /** Called as a job starts, so that a failed one leaves no figures of an earlier one. */
  public static void forget() {
    remember(Collections.emptyMap());
  }

  public static void remember(Map<String, Object> figures) {
    last = figures;
  }

  /** Puts a finished correction's remarks in the Log, and its figures in the table. */
  public static void publish(ReversedScans pair, Solution solution) {
    Messages.log(pair.scans.get(0).name(), pair.remarks);
    addRow(pair, solution);
  }

  static void addRow(ReversedScans pair, Solution solution) {
    show(TITLE, Collections.singletonList(of(pair, solution)), true);
  }

  public static void show(String title, List<Map<String, Object>> rows, boolean keepEarlier) {
    if (GraphicsEnvironment.isHeadless()) {
      return;
    }
    ResultsTable earlier = keepEarlier ? ResultsTable.getResultsTable(title) : null;
    ResultsTable table = earlier == null ? new ResultsTable() : earlier;
    table.setNaNEmptyCells(true);
    List<String> columns = columns(rows);
    for (Map<String, Object> row : rows) {
      table.incrementCounter();
      for (String column : columns) {
        Object value = row.getOrDefault(column, "");
        if (value instanceof Number) {
          table.addValue(column, ((Number) value).doubleValue());
        } else {
          table.addValue(column, value.toString().replaceAll("\\s", " "));
        }
      }
    }
    table.show(title);
  }

  /** Every name that some row has. */
  public static List<String> columns(List<Map<String, Object>> rows) {
    return rows.stream()
        .flatMap(row -> row.keySet().stream())
        .distinct()
        .collect(Collectors.toList());
  }
}
