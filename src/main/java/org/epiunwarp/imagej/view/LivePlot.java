package org.epiunwarp.imagej.view;

import ij.ImagePlus;
import ij.gui.Plot;
import java.awt.Color;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epiunwarp.Iteration;

/** The solver's history as an ImageJ plot, which can be zoomed and listed. */
final class LivePlot {
  private static final String[] CURVES = {"primal_residual", "dual_residual", "gradient_norm"};
  private static final Color[] COLOURS = {
    new Color(0x0072B2), new Color(0xD55E00), new Color(0x0072B2)
  };

  private LivePlot() {}

  static ImagePlus of(String title, List<Iteration> history) {
    Plot plot = new Plot(title, "Iteration, from the coarsest level to the finest", "Value");
    plot.setFrameSize(300, 240);
    plot.setAxisYLog(true);
    StringJoiner legend = new StringJoiner("\n").add("objective");
    addCurve(plot, history, Color.BLACK, Iteration::objective);
    for (int i = 0; i < CURVES.length; i++) {
      String name = CURVES[i];
      if (!history.isEmpty() && history.get(0).figures().containsKey(name)) {
        addCurve(plot, history, COLOURS[i], step -> step.figures().getOrDefault(name, Double.NaN));
        legend.add(name.replace('_', ' '));
      }
    }
    plot.setColor(Color.BLACK);
    plot.addLegend(legend.toString(), "Auto Transparent");
    plot.setLimitsToFit(false);
    ImagePlus image = plot.getImagePlus();
    markLevels(plot, history);
    plot.updateImage();
    return image;
  }

  private static void addCurve(
      Plot plot, List<Iteration> history, Color colour, Function<Iteration, Double> figure) {
    plot.setColor(colour);
    plot.add(
        "line",
        IntStream.rangeClosed(1, history.size()).asDoubleStream().toArray(),
        history.stream()
            .map(figure)
            .mapToDouble(value -> value > 0 ? value : Double.NaN)
            .toArray());
  }

  private static void markLevels(Plot plot, List<Iteration> history) {
    double[] limits = plot.getLimits();
    plot.setColor(Color.GRAY);
    for (int i = 1; i < history.size(); i++) {
      if (history.get(i).level() != history.get(i - 1).level()) {
        plot.drawDottedLine(i + 0.5, limits[2], i + 0.5, limits[3], 3);
      }
    }
  }
}
