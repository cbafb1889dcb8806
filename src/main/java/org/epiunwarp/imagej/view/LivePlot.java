package org.epiunwarp.imagej.view;

import ij.ImagePlus;
import ij.gui.Plot;
import java.awt.Color;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.report.ConvergencePlot;

/** The solver's progress as an ImageJ plot, which can be zoomed and listed. */
final class LivePlot {
  /** The part of the curve's height that is left above it, for the levels' names. */
  private static final double HEADROOM = 0.14;

  private LivePlot() {}

  static ImagePlus of(String title, List<Step> history) {
    double[] falling = ConvergencePlot.falling(history);
    Plot plot =
        new Plot(
            title,
            "Iteration, from the coarsest level to the finest",
            "Objective, as a part of its start");
    plot.setFrameSize(380, 260);
    plot.setAxisYLog(true);
    plot.setLineWidth(2);
    plot.setColor(new Color(0x0072B2));
    plot.add("line", IntStream.rangeClosed(1, falling.length).asDoubleStream().toArray(), falling);
    DoubleSummaryStatistics range =
        Arrays.stream(falling).filter(value -> value > 0).summaryStatistics();
    double low = 0.8 * Math.min(range.getMin(), 1);
    double high = Math.max(range.getMax(), 1) / Math.pow(low, HEADROOM);
    plot.setLimits(0.5, falling.length + 1, low, high);
    plot.setLineWidth(1);
    plot.setColor(Color.DARK_GRAY);
    plot.setFontSize(11);
    for (int i = 0; i < history.size(); i++) {
      if (i == 0 || history.get(i).level != history.get(i - 1).level) {
        plot.drawDottedLine(i + 0.5, low, i + 0.5, high, 3);
        plot.addText(" level " + history.get(i).level, i + 0.5, high * Math.pow(low / high, 0.1));
      }
    }
    return plot.getImagePlus();
  }
}
