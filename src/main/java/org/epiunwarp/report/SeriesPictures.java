package org.epiunwarp.report;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.scan.Geometry;

/** What its page shows of a series, gathered from its volumes as they pass. */
final class SeriesPictures {
  private static final double WHITE_QUANTILE = 0.995;
  private static final int LINE_HEIGHT = 170;

  /** The width of a profile's bar, as a share of the image. */
  private static final double BAR = 0.25;

  private final Geometry grid;
  private final Planes planes;
  private final int volumes;

  /** For each axis, a picture with a column for each volume. */
  private final float[][] lines = new float[3][];

  private final double[] sums;
  private final double[] squares;
  private float[] shown;

  SeriesPictures(Geometry grid, int volumes) {
    this.grid = grid;
    this.volumes = volumes;
    planes = Planes.throughMiddle(grid);
    Arrays.setAll(lines, axis -> new float[grid.size(axis) * volumes]);
    shown = planes.cut(new float[grid.voxels()]);
    sums = new double[shown.length];
    squares = new double[shown.length];
  }

  void see(int volume, float[] values, boolean show) {
    float[] pixels = planes.cut(values);
    shown = show ? pixels : shown;
    double total = Rows.total(pixels);
    double gain = total > 0 ? pixels.length / total : 0;
    for (int p = 0; p < pixels.length; p++) {
      sums[p] += gain * pixels[p];
      squares[p] += gain * pixels[p] * gain * pixels[p];
    }
    for (int axis = 0; axis < 3; axis++) {
      double[] profile = profile(values, axis);
      double sum = Arrays.stream(profile).sum();
      for (int at = 0; at < profile.length; at++) {
        lines[axis][(profile.length - 1 - at) * volumes + volume] =
            sum > 0 ? (float) (profile[at] / sum) : 0;
      }
    }
  }

  /**
   * The signal along a bar through the middle, which is thick enough to even out fibres and noise.
   */
  private double[] profile(float[] values, int axis) {
    int[] from = new int[3];
    int[] to = new int[3];
    Arrays.setAll(from, a -> a == axis ? 0 : (int) (grid.size(a) * (1 - BAR) / 2));
    Arrays.setAll(to, a -> grid.size(a) - from[a]);
    double[] profile = new double[grid.size(axis)];
    for (int k = from[2]; k < to[2]; k++) {
      for (int j = from[1]; j < to[1]; j++) {
        int row = (k * grid.size(1) + j) * grid.size(0);
        for (int i = from[0]; i < to[0]; i++) {
          profile[axis == 0 ? i : axis == 1 ? j : k] +=
              Float.isFinite(values[row + i]) ? values[row + i] : 0;
        }
      }
    }
    return profile;
  }

  static void addLines(Html html, SeriesPictures before, SeriesPictures after) {
    for (int axis = 0; axis < 3; axis++) {
      if (before.grid.size(axis) > 1) {
        double white = white(after.lines[axis]);
        html.markup("<div class=\"planes\">\n");
        before.addLine(html, axis, "Before", white);
        after.addLine(html, axis, "After", white);
        html.markup("</div>\n");
      }
    }
  }

  private void addLine(Html html, int axis, String when, double white) {
    byte[] greys = new byte[lines[axis].length];
    for (int p = 0; p < greys.length; p++) {
      greys[p] = ColourMap.index(lines[axis][p], 0, white);
    }
    String caption = when + ", along " + Spelling.STANDARD.axis(axis);
    html.markup("<figure style=\"width:50%\">");
    html.image(
        Png.encode(volumes, grid.size(axis), greys, ColourMap.GREY),
        caption,
        "image-rendering:pixelated;height:" + LINE_HEIGHT + "px");
    html.element("figcaption", caption).markup("</figure>\n");
  }

  static void addSpread(Html html, SeriesPictures before, SeriesPictures after) {
    addBoth(html, before.planes, before.spread(), after.spread());
  }

  static void addVolume(Html html, SeriesPictures before, SeriesPictures after) {
    addBoth(html, before.planes, before.shown, after.shown);
  }

  private static void addBoth(Html html, Planes planes, float[] before, float[] after) {
    double white = white(before);
    planes.show(html, "Before", before, ColourMap.GREY, 0, white);
    planes.show(html, "After", after, ColourMap.GREY, 0, white);
  }

  private float[] spread() {
    float[] spread = new float[sums.length];
    for (int p = 0; p < spread.length; p++) {
      double mean = sums[p] / volumes;
      spread[p] = (float) Math.sqrt(Math.max(0, squares[p] / volumes - mean * mean));
    }
    return spread;
  }

  private static double white(float[] pixels) {
    float[] sorted = pixels.clone();
    Arrays.sort(sorted);
    double high = sorted.length == 0 ? 0 : sorted[(int) (WHITE_QUANTILE * sorted.length)];
    return high > 0 ? high : 1;
  }
}
