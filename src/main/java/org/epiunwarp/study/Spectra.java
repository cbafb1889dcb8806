package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.engine.solve.gaussnewton.NewtonSystem;
import org.epiunwarp.report.Chart;
import org.epiunwarp.settings.Preconditioner;

/**
 * Experiment 1: the eigenvalues of the coarsest level's last Hessian, under each preconditioner.
 */
final class Spectra {
  static final String NAME = "spectra";

  private final Finding.Table table = new Finding.Table("preconditioner", "index", "eigenvalue");
  private final List<Chart> charts = new ArrayList<>();

  private Spectra() {}

  static Finding of(Slice slice) {
    Spectra spectra = new Spectra();
    slice.visitCoarse(true, system -> spectra.measure(slice, system));
    return new Finding(NAME, spectra.table, Chart.draw(spectra.charts, 2, 560, 400));
  }

  private void measure(Slice slice, NewtonSystem system) {
    String where = Slice.describe(system.gradient.grid) + ", last iteration";
    Chart plain = chart("Hessian, " + where);
    Chart preconditioned = chart("Preconditioned Hessian, " + where);
    for (Preconditioner kind : slice.preconditioners()) {
      double[] values =
          new Eigenvalues(system, system.preconditioner(kind), system.gradient, slice.monitor)
              .all();
      double[] indices = IntStream.rangeClosed(1, values.length).asDoubleStream().toArray();
      (kind == Preconditioner.NONE ? plain : preconditioned)
          .points(Variants.word(kind), indices, values);
      for (int i = 0; i < values.length; i++) {
        table.add(Variants.word(kind), i + 1, (float) values[i]);
      }
    }
    charts.add(plain);
    charts.add(preconditioned);
  }

  private static Chart chart(String title) {
    return new Chart(title, "index, in rising order", "eigenvalue").logY();
  }
}
