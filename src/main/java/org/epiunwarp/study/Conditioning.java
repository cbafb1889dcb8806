package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.report.Chart;
import org.epiunwarp.settings.Preconditioner;

/**
 * Experiment 3: the condition number and the PCG iterations in each Gauss-Newton iteration, at a
 * high and a low α. Each preconditioner follows its own path.
 */
final class Conditioning {
  static final String NAME = "conditioning";
  private static final String X_LABEL = "Gauss-Newton iteration";

  private Conditioning() {}

  static Finding of(Slice slice) {
    Finding.Table table =
        new Finding.Table(
            "alpha", "preconditioner", "level", "iteration", "condition_number", "pcg_iterations");
    Chart[] high = measure(slice, Slice.HIGH_ALPHA, table);
    Chart[] low = measure(slice, Slice.LOW_ALPHA, table);
    return new Finding(
        NAME, table, Chart.draw(Arrays.asList(high[0], low[0], high[1], low[1]), 2, 560, 340));
  }

  private static Chart[] measure(Slice slice, double alpha, Finding.Table table) {
    List<Objective> pyramid = slice.pyramid(alpha);
    Curves conditions = new Curves();
    Curves counts = new Curves();
    for (Preconditioner kind : slice.preconditioners()) {
      List<Double> numbers = new ArrayList<>();
      List<Step> steps =
          slice.solve(
              pyramid,
              kind,
              (level, iteration, system) ->
                  numbers.add(
                      new Eigenvalues(
                              system, system.preconditioner(kind), system.gradient, slice.monitor)
                          .conditionNumber()));
      String name = Variants.word(kind);
      for (int s = 0; s < steps.size(); s++) {
        Step step = steps.get(s);
        int count = step.figures.getOrDefault("pcg_iterations", 0.0).intValue();
        conditions.add(name, step.level, step.iteration, numbers.get(s));
        counts.add(name, step.level, step.iteration, count);
        table.add(alpha, name, step.level, step.iteration, numbers.get(s).floatValue(), count);
      }
    }
    String where =
        ", alpha = "
            + Numbers.text(alpha, 3)
            + ", up to "
            + Slice.describe(pyramid.get(pyramid.size() - 1).grid);
    return new Chart[] {
      conditions.on(new Chart("Conditioning" + where, X_LABEL, "condition number").logY()),
      counts.on(new Chart("PCG iterations" + where, X_LABEL, "PCG iterations").logY())
    };
  }
}
