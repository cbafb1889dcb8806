package org.epiunwarp.report;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.engine.solve.Step;

/** The objective and the solver's own figures at each iteration, with the levels marked. */
public final class ConvergencePlot {
  private static final int WIDTH = 720;
  private static final int PANEL_HEIGHT = 220;

  private final List<Step> history;
  private final double[] counts;

  private ConvergencePlot(List<Step> history) {
    this.history = history;
    counts = new double[history.size()];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = i + 1;
    }
  }

  public static BufferedImage image(List<Step> history) {
    return Chart.draw(new ConvergencePlot(history).charts(), 1, WIDTH, PANEL_HEIGHT);
  }

  public static byte[] png(List<Step> history) {
    return Png.encode(image(history));
  }

  /**
   * The objective as a part of its first value. Each level has an objective of its own, on another
   * scale, so it is carried on from where the level before ended.
   */
  public static double[] falling(List<Step> history) {
    double[] values = new double[history.size()];
    double scale = 1;
    for (int i = 0; i < values.length; i++) {
      Step now = history.get(i);
      if (i == 0 || now.level != history.get(i - 1).level) {
        scale = (i == 0 ? 1 : values[i - 1]) / Math.max(now.objective, Double.MIN_NORMAL);
      }
      values[i] = scale * now.objective;
    }
    return values;
  }

  private List<Chart> charts() {
    Chart first =
        chart("Objective, as a part of its start", "relative objective")
            .logY()
            .curve("objective", counts, falling(history));
    if (!history.isEmpty() && history.get(0).figures.containsKey("rho")) {
      return Arrays.asList(
          first,
          chart("ADMM residuals", "residual")
              .logY()
              .curve("primal", counts, figure("primal_residual"))
              .curve("dual", counts, figure("dual_residual")),
          chart("ADMM penalty", "rho").logY().curve("rho", counts, figure("rho")));
    }
    return Arrays.asList(
        first,
        chart("Gradient", "norm").logY().curve("norm", counts, figure("gradient_norm")),
        chart("Conjugate gradients", "PCG iterations")
            .points("PCG iterations", counts, figure("pcg_iterations")));
  }

  private Chart chart(String title, String yLabel) {
    Chart chart = new Chart(title, "iteration, from the coarsest level to the finest", yLabel);
    for (int i = 0; i < counts.length; i++) {
      int level = history.get(i).level;
      if (i == 0 || level != history.get(i - 1).level) {
        chart.section("level " + level, counts[i] - 0.5);
      }
    }
    return chart;
  }

  private double[] figure(String name) {
    double[] values = new double[counts.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = history.get(i).figures.getOrDefault(name, Double.NaN);
    }
    return values;
  }
}
