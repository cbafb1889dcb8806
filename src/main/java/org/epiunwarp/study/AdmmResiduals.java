package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.report.Chart;
import org.epiunwarp.settings.Restart;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;

/** Experiment 4: ADMM's residuals and ρ under each rule for ρ, and under each restart. */
final class AdmmResiduals {
  static final String NAME = "admm_residuals";
  private static final String[] FIGURES = {"primal_residual", "dual_residual", "rho"};

  private AdmmResiduals() {}

  static Finding of(Runs runs) {
    Finding.Table table =
        new Finding.Table(
            "rho_rule",
            "restart",
            "level",
            "iteration",
            "objective",
            FIGURES[0],
            FIGURES[1],
            FIGURES[2]);
    for (Settings variant : runs.results.keySet()) {
      if (variant.get(Setting.SOLVER) == Solver.ADMM) {
        for (Step step : runs.history(variant)) {
          table.add(
              variant.text(Setting.RHO_RULE),
              variant.text(Setting.RESTART),
              step.level,
              step.iteration,
              step.objective,
              figure(step, FIGURES[0]),
              figure(step, FIGURES[1]),
              figure(step, FIGURES[2]));
        }
      }
    }
    List<Chart> charts = new ArrayList<>();
    for (String figure : FIGURES) {
      charts.add(chart(runs, figure, Setting.RHO_RULE, Variants.rhoRules(runs.settings)));
      charts.add(chart(runs, figure, Setting.RESTART, Arrays.asList(Restart.values())));
    }
    return new Finding(NAME, table, Chart.draw(charts, 2, 600, 290));
  }

  private static <T> Chart chart(Runs runs, String figure, Setting<T> varied, List<T> choices) {
    Curves curves = new Curves();
    for (T choice : choices) {
      Settings variant = runs.settings.with(varied, choice);
      for (Step step : runs.history(variant)) {
        curves.add(variant.text(varied), step.level, step.iteration, figure(step, figure));
      }
    }
    String name = figure.replace('_', ' ');
    String title = "ADMM's " + name + ", by " + varied.key().replace('_', ' ');
    return curves.on(new Chart(title, "ADMM iteration", name).logY());
  }

  private static double figure(Step step, String name) {
    return step.figures.getOrDefault(name, Double.NaN);
  }
}
