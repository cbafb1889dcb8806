package org.epiunwarp.report;

import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.report.Chart.Section;
import org.epiunwarp.report.Chart.Series;

/** Lays a chart out on its part of an image. The legend sits above the data, and so hides none. */
final class Panel {
  /** Told apart with any common kind of colour blindness. */
  private static final int[] COLOURS = {0x0072B2, 0xD55E00, 0x009E73, 0x555555, 0xCC79A7, 0xE69F00};

  private static final int LINE_HEIGHT = 18;
  private static final int LEFT_MARGIN = 80;
  private static final int KEY_WIDTH = 18;
  private static final int MOST_DOTS_ON_A_CURVE = 80;
  private static final double CURVE_RADIUS = 0.85;
  private static final double DOT_RADIUS = 2.2;

  private final Chart chart;
  private final Pen pen;
  private final Scale xScale;
  private final Scale yScale;
  private final int longest;
  private final int titleLine;
  private final int left;
  private final int right;
  private final int top;
  private final int bottom;

  Panel(Chart chart, Pen pen, int x, int y, int width, int height) {
    this.chart = chart;
    this.pen = pen;
    List<double[]> xs = new ArrayList<>();
    List<double[]> ys = new ArrayList<>();
    int most = 0;
    for (Series series : chart.series) {
      most = Math.max(most, series.x.length);
      xs.add(series.x);
      ys.add(series.y);
    }
    longest = most;
    xScale = new Scale(xs, chart.logX);
    yScale = new Scale(ys, chart.logY);
    titleLine = y + LINE_HEIGHT + 2;
    left = x + LEFT_MARGIN;
    right = x + width - LINE_HEIGHT;
    int extraLines = (hasLegend() ? 1 : 0) + (chart.sections.isEmpty() ? 0 : 1);
    top = titleLine + 8 + extraLines * LINE_HEIGHT;
    bottom = y + height - 2 * LINE_HEIGHT - 6;
  }

  void draw() {
    pen.heading(chart.title, left, titleLine);
    drawAxes();
    drawSections();
    int count = chart.series.size();
    // Series take turns on top, so that one cannot hide another that it coincides with.
    for (int turn = 0; turn < count; turn++) {
      pen.keepToStripe(turn, count);
      for (int s = turn; s < turn + count; s++) {
        drawSeries(chart.series.get(s % count), COLOURS[s % count % COLOURS.length]);
      }
    }
    pen.keepToStripe(0, 1);
    int keyStart = left;
    for (int s = 0; hasLegend() && s < count; s++) {
      keyStart = drawKey(chart.series.get(s), COLOURS[s % COLOURS.length], keyStart);
    }
  }

  private boolean hasLegend() {
    return chart.series.size() > 1;
  }

  private void drawAxes() {
    for (double tick : xScale.ticks((right - left) / 55)) {
      int x = (int) Math.round(across(tick));
      pen.box(x, top, x, bottom, Pen.GRID);
      pen.text(Numbers.text(tick, 5), x, bottom + LINE_HEIGHT - 2, 0.5);
    }
    for (double tick : yScale.ticks(Math.max(5, (bottom - top) / 30))) {
      int y = (int) Math.round(up(tick));
      pen.box(left, y, right, y, Pen.GRID);
      pen.text(Numbers.text(tick, 5), left - 6, y + 4, 1);
    }
    pen.box(left, top, left, bottom, Pen.FRAME);
    pen.box(left, bottom, right, bottom, Pen.FRAME);
    pen.text(chart.xLabel, (left + right) / 2.0, bottom + 2 * LINE_HEIGHT - 2, 0.5);
    pen.uprightText(chart.yLabel, left - LEFT_MARGIN + LINE_HEIGHT, (top + bottom) / 2);
  }

  private void drawSections() {
    for (int s = 0; s < chart.sections.size(); s++) {
      Section section = chart.sections.get(s);
      int x = (int) Math.max(left, Math.min(right, across(section.start)));
      for (int y = top - LINE_HEIGHT + 4; s > 0 && y + 3 < bottom; y += 7) {
        pen.box(x, y, x, y + 3, Pen.FRAME);
      }
      boolean last = s + 1 == chart.sections.size();
      double end = last ? right + LINE_HEIGHT : across(chart.sections.get(s + 1).start);
      // A narrow section keeps its last word, which is its number.
      boolean fits = x + pen.textWidth(section.name) + 6 < end;
      String name = fits ? section.name : section.name.substring(section.name.lastIndexOf(' ') + 1);
      pen.text(name, x + 4, top - 4, 0);
    }
  }

  private void drawSeries(Series series, int colour) {
    boolean dotted = !series.joined || longest <= MOST_DOTS_ON_A_CURVE;
    for (int i = 0; i < series.x.length; i++) {
      if (!isShown(series, i)) {
        continue;
      }
      double x = across(series.x[i]);
      double y = up(series.y[i]);
      if (series.joined && i > 0 && isShown(series, i - 1) && !startsSection(series.x, i)) {
        pen.line(across(series.x[i - 1]), up(series.y[i - 1]), x, y, CURVE_RADIUS, colour);
      }
      pen.line(x, y, x, y, dotted ? DOT_RADIUS : CURVE_RADIUS, colour);
    }
  }

  private boolean isShown(Series series, int i) {
    return Double.isFinite(across(series.x[i]) + up(series.y[i]));
  }

  private boolean startsSection(double[] x, int i) {
    for (Section section : chart.sections) {
      if (x[i - 1] < section.start && section.start <= x[i]) {
        return true;
      }
    }
    return false;
  }

  /** Returns where the next key starts. */
  private int drawKey(Series series, int colour, int start) {
    int baseline = titleLine + LINE_HEIGHT;
    int y = baseline - 4;
    if (series.joined) {
      pen.line(start, y, start + KEY_WIDTH, y, CURVE_RADIUS, colour);
    }
    pen.line(start + KEY_WIDTH / 2.0, y, start + KEY_WIDTH / 2.0, y, DOT_RADIUS, colour);
    pen.text(series.name, start + KEY_WIDTH + 5, baseline, 0);
    return start + 2 * KEY_WIDTH + pen.textWidth(series.name);
  }

  private double across(double x) {
    return left + xScale.share(x) * (right - left);
  }

  private double up(double y) {
    return bottom - yScale.share(y) * (bottom - top);
  }
}
