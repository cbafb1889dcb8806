package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epiunwarp.engine.algebra.ConjugateGradients;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.solve.gaussnewton.NewtonSystem;
import org.epiunwarp.report.Chart;
import org.epiunwarp.settings.Preconditioner;

/** Experiment 2: how PCG's residual falls on the coarsest level's first and last Newton system. */
final class PcgResiduals {
  static final String NAME = "pcg_residuals";
  private static final double TOLERANCE = 1e-6;
  private static final int MOST_ITERATIONS = 1000;

  /** The first iterations decide the cost in practice, so they get charts of their own. */
  private static final int EARLY_ITERATIONS = 12;

  private final Finding.Table table =
      new Finding.Table(
          "gauss_newton_iteration", "preconditioner", "pcg_iteration", "relative_residual");
  private final List<Chart> charts = new ArrayList<>();

  private PcgResiduals() {}

  static Finding of(Slice slice) {
    PcgResiduals curves = new PcgResiduals();
    slice.visitCoarse(false, system -> curves.measure(slice, system, "first"));
    slice.visitCoarse(true, system -> curves.measure(slice, system, "last"));
    return new Finding(NAME, curves.table, Chart.draw(curves.charts, 2, 560, 340));
  }

  private void measure(Slice slice, NewtonSystem system, String when) {
    Volume gradient = system.gradient;
    String title = "PCG in the " + when + " Gauss-Newton iteration, ";
    Chart whole = chart(title + Slice.describe(gradient.grid));
    Chart early = chart(title + "its start");
    for (Preconditioner kind : slice.preconditioners()) {
      slice.monitor.checkpoint();
      DoubleStream.Builder curve = DoubleStream.builder().add(1);
      new ConjugateGradients(system, system.preconditioner(kind), gradient)
          .solve(gradient, gradient.zerosLike(), TOLERANCE, MOST_ITERATIONS, curve);
      double[] residuals = curve.build().toArray();
      addCurve(whole, kind, residuals, residuals.length);
      addCurve(early, kind, residuals, Math.min(residuals.length, EARLY_ITERATIONS + 1));
      for (int i = 0; i < residuals.length; i++) {
        table.add(when, Variants.word(kind), i, (float) residuals[i]);
      }
    }
    charts.add(whole);
    charts.add(early);
  }

  private static Chart chart(String title) {
    return new Chart(title, "PCG iteration", "relative residual").logY();
  }

  private static void addCurve(Chart chart, Preconditioner kind, double[] residuals, int count) {
    double[] iterations = IntStream.range(0, count).asDoubleStream().toArray();
    chart.curve(Variants.word(kind), iterations, Arrays.copyOf(residuals, count));
  }
}
