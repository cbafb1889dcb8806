package org.epiunwarp.report;

import java.util.Arrays;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.remark.Numbers;

/** The report's slices: the scans before and after, their differences, and the field. */
final class Pictures {
  /** Each picture's name in the style sheet, and its label. */
  private static final String[][] CHOICES = {
    {"first-before", "First, before"},
    {"first-after", "First, after"},
    {"second-before", "Second, before"},
    {"second-after", "Second, after"},
    {"combined", "Combined"},
    {"flick-before", "Flick, before"},
    {"flick-after", "Flick, after"}
  };

  private static final double TISSUE_SHARE_OF_WHITE = 0.15;
  private static final double DIFFERENCE_SHARE_OF_WHITE = 0.5;
  private static final int SAMPLES = 20_000;

  private final Planes planes;
  private final float[] firstBefore;
  private final float[] firstAfter;
  private final float[] secondBefore;
  private final float[] secondAfter;
  private final float[] combined;
  private final float[] displacement;
  private final float[] guesses;
  private final double white;

  Pictures(Solution result, float[] first, float[] second, double[] voxelSize, double[][] affine) {
    int[] size = result.layout.size();
    planes = new Planes(size, voxelSize, affine, focus(size, first, second, result.facts.gain));
    firstBefore = planes.cut(first);
    firstAfter = planes.cut(result.corrected(0));
    secondBefore = times(planes.cut(second), result.facts.gain);
    secondAfter = times(planes.cut(result.corrected(1)), result.facts.gain);
    combined = planes.cut(result.combined);
    displacement = planes.cut(result.displacement);
    guesses = planes.cut(voxel -> result.isGuess(voxel) ? 1 : 0);
    white = nearLargest(combined);
  }

  void addViewer(Html html) {
    html.markup("<div class=\"viewer\">\n");
    for (int c = 0; c < CHOICES.length; c++) {
      String id = CHOICES[c][0];
      html.markup(
          "<input type=\"radio\" name=\"view\" id=\"" + id + (c == 0 ? "\" checked>" : "\">"));
      html.markup("<label for=\"" + id + "\">" + CHOICES[c][1] + "</label>\n");
    }
    html.markup("<div class=\"layers\">\n");
    float[][] layers = {firstBefore, firstAfter, secondBefore, secondAfter, combined};
    for (int c = 0; c < layers.length; c++) {
      html.markup("<div class=\"" + CHOICES[c][0] + "\">\n");
      planes.show(html, CHOICES[c][1], layers[c], ColourMap.GREY, 0, white);
      html.markup("</div>\n");
    }
    html.markup("</div>\n</div>\n");
  }

  void addDifferences(Html html) {
    double limit = DIFFERENCE_SHARE_OF_WHITE * white;
    planes.show(
        html, "Before", minus(firstBefore, secondBefore), ColourMap.DIVERGING, -limit, limit);
    planes.show(html, "After", minus(firstAfter, secondAfter), ColourMap.DIVERGING, -limit, limit);
    addColourBar(html, limit, "");
  }

  /** Shows the displacement times a factor, in colours that span its range in tissue. */
  void addField(Html html, String title, double factor, String unit) {
    float[] field = times(displacement.clone(), factor);
    float[] inTissue = new float[field.length];
    for (int p = 0; p < field.length; p++) {
      inTissue[p] = combined[p] > TISSUE_SHARE_OF_WHITE * white ? field[p] : 0;
    }
    double limit = nearLargest(inTissue);
    planes.show(html, title, field, ColourMap.DIVERGING, -limit, limit);
    addColourBar(html, limit, " " + unit);
  }

  /** The combined image in blue, and in red where it holds tissue whose field is a guess. */
  void addGuesses(Html html) {
    float[] signed = new float[combined.length];
    for (int p = 0; p < signed.length; p++) {
      boolean tissue = combined[p] > TISSUE_SHARE_OF_WHITE * white;
      signed[p] = tissue && guesses[p] > 0 ? (float) white : -0.6f * combined[p];
    }
    planes.show(html, "Guessed field", signed, ColourMap.DIVERGING, -white, white);
  }

  static void addColourBar(Html html, double limit, String unit) {
    byte[] ramp = new byte[ColourMap.SIZE];
    for (int i = 0; i < ramp.length; i++) {
      ramp[i] = (byte) i;
    }
    String end = Numbers.text(limit, 3) + unit;
    html.markup("<div class=\"bar\">");
    html.image(
        Png.encode(ramp.length, 1, ramp, ColourMap.DIVERGING),
        "Colour bar",
        "width:100%;height:14px");
    html.markup("<div>").element("span", "−" + end).element("span", "0").element("span", "+" + end);
    html.markup("</div></div>\n");
  }

  /** The centre of the inputs' squared difference, so that the slices cut through the trouble. */
  static int[] focus(int[] size, float[] first, float[] second, double gain) {
    double total = 0;
    double[] sums = new double[3];
    int step = (int) Math.max(1, Math.cbrt((double) first.length / SAMPLES));
    for (int k = 0; k < size[2]; k += step) {
      for (int j = 0; j < size[1]; j += step) {
        for (int i = 0; i < size[0]; i += step) {
          int voxel = (k * size[1] + j) * size[0] + i;
          double difference = first[voxel] - gain * second[voxel];
          double weight = Double.isFinite(difference) ? difference * difference : 0;
          total += weight;
          sums[0] += weight * i;
          sums[1] += weight * j;
          sums[2] += weight * k;
        }
      }
    }
    int[] focus = new int[3];
    for (int d = 0; d < focus.length; d++) {
      focus[d] = total > 0 ? (int) Math.round(sums[d] / total) : size[d] / 2;
    }
    return focus;
  }

  /** A positive magnitude that few of the values pass. */
  static double nearLargest(float[] values) {
    int step = 1 + 4 * values.length / SAMPLES;
    float[] sample = new float[1 + values.length / step];
    for (int p = 0; p < values.length; p += step) {
      sample[p / step] = Math.abs(values[p]);
    }
    Arrays.sort(sample);
    double high = sample[(int) (0.997 * sample.length)];
    return high > 0 ? high : 1;
  }

  private static float[] times(float[] pixels, double factor) {
    Rows.scale(pixels, (float) factor, pixels);
    return pixels;
  }

  private static float[] minus(float[] a, float[] b) {
    float[] difference = new float[a.length];
    Rows.sum(difference, 1, a, -1, b);
    return difference;
  }
}
