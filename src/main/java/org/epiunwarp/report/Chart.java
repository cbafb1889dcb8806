package org.epiunwarp.report;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;

/** One panel of curves or scattered points, with labelled axes and a legend. */
public final class Chart {
  final String title;
  final String xLabel;
  final String yLabel;
  final List<Series> series = new ArrayList<>();
  final List<Section> sections = new ArrayList<>();
  boolean logX;
  boolean logY;

  public Chart(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  /** Draws charts in rows, each on a panel of the given size in pixels. */
  public static BufferedImage draw(List<Chart> charts, int columns, int width, int height) {
    int rows = (charts.size() + columns - 1) / columns;
    BufferedImage image =
        new BufferedImage(columns * width, rows * height, BufferedImage.TYPE_INT_RGB);
    Pen pen = new Pen(image);
    for (int c = 0; c < charts.size(); c++) {
      new Panel(charts.get(c), pen, c % columns * width, c / columns * height, width, height)
          .draw();
    }
    return image;
  }

  public Chart logX() {
    logX = true;
    return this;
  }

  public Chart logY() {
    logY = true;
    return this;
  }

  /** Adds a curve. It has a gap at each value that cannot be shown, such as NaN. */
  public Chart curve(String name, double[] x, double[] y) {
    series.add(new Series(name, x, y, true));
    return this;
  }

  public Chart points(String name, double[] x, double[] y) {
    series.add(new Series(name, x, y, false));
    return this;
  }

  /** Marks where a named part of the x axis starts, such as a level. Curves break there. */
  public Chart section(String name, double start) {
    sections.add(new Section(name, start));
    return this;
  }

  static final class Series {
    final String name;
    final double[] x;
    final double[] y;
    final boolean joined;

    Series(String name, double[] x, double[] y, boolean joined) {
      this.name = name;
      this.x = x;
      this.y = y;
      this.joined = joined;
    }
  }

  static final class Section {
    final String name;
    final double start;

    Section(String name, double start) {
      this.name = name;
      this.start = start;
    }
  }
}
