package org.epiunwarp.imagej.view;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import java.awt.Color;
import java.awt.GraphicsEnvironment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.series.MotionTable;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.storage.ImageNames;

/** How the head moved through a realigned series, as an ImageJ plot and a table. */
public final class MotionPlot {
  private static final String TABLE = "epiunwarp.table";
  private static final Color[] COLOURS = {
    new Color(0xD55E00), new Color(0x009E73), new Color(0x0072B2)
  };

  private MotionPlot() {}

  /** The plot of the table beside a corrected series, or nothing if that was not realigned. */
  public static List<ImagePlus> beside(Path series, String stem) {
    Path file = series.resolveSibling(ImageNames.stem(series) + ResultFiles.MOTION_TABLE);
    if (!Files.exists(file)) {
      return Collections.emptyList();
    }
    ResultsTable table = read(file);
    if (table.size() < 2) {
      return Collections.emptyList();
    }
    Plot plot = new Plot(stem + " motion", "Volume", "Shift (mm, solid) and turn (degrees, dots)");
    plot.setFrameSize(420, 280);
    double extent = 0.1;
    StringJoiner legend = new StringJoiner("\n");
    for (int column = 0; column < 6; column++) {
      boolean turn = column >= 3;
      double[] values =
          Arrays.stream(table.getColumn(MotionTable.COLUMNS.get(column)))
              .map(value -> turn ? Math.toDegrees(value) : value)
              .toArray();
      extent =
          Math.max(
              extent,
              Arrays.stream(values).map(Math::abs).filter(Double::isFinite).max().orElse(0));
      plot.setColor(COLOURS[column % 3], COLOURS[column % 3]);
      plot.add(turn ? "connected circle" : "line", table.getColumn("volume"), values);
      legend.add((turn ? "turn about " : "shift along ") + "xyz".charAt(column % 3));
    }
    // The room on the right is the legend's.
    plot.setLimits(0, 1.45 * Math.max(1, table.size() - 1), -1.1 * extent, 1.1 * extent);
    plot.setColor(Color.BLACK);
    plot.addLegend(legend.toString(), "Top-Right");
    ImagePlus image = plot.getImagePlus();
    image.setProperty(TABLE, table);
    return Collections.singletonList(Results.mark(image));
  }

  private static ResultsTable read(Path file) {
    ResultsTable table = new ResultsTable();
    String[] lines = TextFiles.read(file).trim().split("\\R", -1);
    for (int row = 1; row < lines.length; row++) {
      table.incrementCounter();
      table.addValue("volume", row);
      String[] cells = lines[row].split("\t", -1);
      for (int column = 0; column < MotionTable.COLUMNS.size(); column++) {
        table.addValue(MotionTable.COLUMNS.get(column), Numbers.parse(cells[column]));
      }
    }
    table.setPrecision(5);
    return table;
  }

  /** Shows the table that goes with a plot of motion. Any other image has none. */
  static void showTableOf(ImagePlus image) {
    ResultsTable table = (ResultsTable) image.getProperty(TABLE);
    if (table != null && !GraphicsEnvironment.isHeadless()) {
      table.show(image.getTitle() + " table");
    }
  }
}
