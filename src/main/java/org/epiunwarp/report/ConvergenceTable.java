package org.epiunwarp.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.remark.Numbers;

/** A solver's history as the cells of {@code convergence.csv}. */
public final class ConvergenceTable {
  private static final int DIGITS = 8;

  private ConvergenceTable() {}

  /** The columns' names, and then a row for each iteration. A missing figure is an empty cell. */
  public static List<List<String>> rows(List<Step> history) {
    Set<String> figures = new LinkedHashSet<>();
    for (Step iteration : history) {
      figures.addAll(iteration.figures.keySet());
    }
    List<String> header = new ArrayList<>(Arrays.asList("level", "iteration", "objective"));
    header.addAll(figures);
    List<List<String>> rows = new ArrayList<>();
    rows.add(header);
    for (Step iteration : history) {
      List<String> row = new ArrayList<>();
      row.add(Integer.toString(iteration.level));
      row.add(Integer.toString(iteration.iteration));
      row.add(Numbers.text(iteration.objective, DIGITS));
      for (String figure : figures) {
        row.add(Numbers.text(iteration.figures.getOrDefault(figure, Double.NaN), DIGITS));
      }
      rows.add(row);
    }
    return rows;
  }
}
