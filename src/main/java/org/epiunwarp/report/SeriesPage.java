package org.epiunwarp.report;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.scan.Geometry;

/**
 * The page by which to judge a corrected series. It watches the volumes go by, and keeps only a few
 * slices and lines of them.
 */
public final class SeriesPage {
  private static final int CHART_WIDTH = 940;
  private static final int CHART_HEIGHT = 230;

  private final List<int[]> lostSlices;
  private final int shown;
  private final SeriesPictures before;
  private final SeriesPictures after;
  private double[][] motion = {};
  private BitSet repaired = new BitSet();
  private double[][] eddy = {};
  private Map<Double, Double> shells = Collections.emptyMap();

  /** Takes the slices that each volume lost. */
  public SeriesPage(Geometry grid, List<int[]> lostSlices) {
    this.lostSlices = lostSlices;
    shown = volumeToShow(lostSlices);
    before = new SeriesPictures(grid, lostSlices.size());
    after = new SeriesPictures(grid, lostSlices.size());
  }

  /** Takes the volumes one at a time. It keeps neither array. */
  public void see(int volume, float[] raw, float[] corrected) {
    before.see(volume, raw, volume == shown);
    after.see(volume, corrected, volume == shown);
  }

  /**
   * The first of those that lost most slices, or else the first of all, which is mostly the
   * clearest.
   */
  private static int volumeToShow(List<int[]> lostSlices) {
    int worst = 0;
    for (int volume = 1; volume < lostSlices.size(); volume++) {
      worst = lostSlices.get(volume).length > lostSlices.get(worst).length ? volume : worst;
    }
    return worst;
  }

  /**
   * Makes it the page of a realigned series.
   *
   * @param columns three shifts in mm, three turns in radians and the framewise displacement
   * @param replaced the volumes whose lost slices were replaced
   */
  public void motion(double[][] columns, BitSet replaced) {
    motion = columns;
    repaired = replaced;
  }

  /**
   * Takes each volume's eddy terms and then its residual, and each shell's contrast-to-noise ratio.
   */
  public void diffusion(double[][] rows, Map<Double, Double> byBValue) {
    eddy = rows;
    shells = byBValue;
  }

  /** The whole page. */
  public String html(String name, Remarks remarks) {
    boolean realigned = motion.length > 0;
    Html html = new Html("EPI Unwarp: " + (realigned ? "motion of " : "") + name);
    html.element("h1", "EPI Unwarp " + (realigned ? "motion" : "series") + " report")
        .element("p", name);
    addVerdict(html, realigned ? "Realigned" : "Corrected", remarks);
    if (realigned) {
      html.element("h2", "Head motion")
          .element(
              "p",
              "From the first volume, along and about the scanner's axes: x to the right, y to the front and z up. Volumes are counted from 0.");
      addCharts(html, motion);
      addLostSlices(html);
    }
    if (eddy.length > 0) {
      addDiffusion(html);
    }
    html.element("h2", "Volume " + shown);
    if (lostSlices.get(shown).length > 0) {
      html.element("p", "The one that lost most slices.");
    }
    SeriesPictures.addVolume(html, before, after);
    if (lostSlices.size() > 1) {
      addTime(html);
    }
    return html.end();
  }

  private void addTime(Html html) {
    html.element("h2", "Through time")
        .element(
            "p",
            "Profiles through the middle of the head, one column for each volume, each at the same brightness. Where the head lay still, or was realigned, the edges run level.");
    SeriesPictures.addLines(html, before, after);
    html.element("h2", "Change over the series")
        .element(
            "p",
            "The standard deviation of each voxel, with every volume at the same brightness, on one scale. Motion shows as bright edges. In a diffusion series, fluid and white matter stay bright.");
    SeriesPictures.addSpread(html, before, after);
  }

  static void addVerdict(Html html, String done, Remarks remarks) {
    int count = remarks.of(Severity.WARNING).size();
    html.markup("<section class=\"verdict" + (count == 0 ? "" : " doubtful") + "\">\n");
    html.element(
        "h2",
        count == 0
            ? done + ", with no warnings"
            : "Check this result: " + count + (count == 1 ? " warning" : " warnings"));
    html.markup("<ul>\n");
    for (Severity severity : new Severity[] {Severity.WARNING, Severity.NOTE}) {
      remarks
          .of(severity)
          .forEach(remark -> html.element("li", remark.labelled(Spelling.STANDARD)));
    }
    html.markup("</ul>\n</section>\n");
  }

  private static void addCharts(Html html, double[][] motion) {
    double[] volumes = IntStream.range(0, motion[0].length).asDoubleStream().toArray();
    Chart shift = new Chart("Shift", "volume", "mm");
    Chart turn = new Chart("Turn", "volume", "degrees");
    for (int axis = 0; axis < 3; axis++) {
      String letter = "xyz".substring(axis, axis + 1);
      shift.curve(letter, volumes, motion[axis]);
      turn.curve(letter, volumes, Arrays.stream(motion[3 + axis]).map(Math::toDegrees).toArray());
    }
    Chart step = new Chart("Framewise displacement", "volume", "mm").curve("", volumes, motion[6]);
    addCharts(html, "Shift, turn and framewise displacement of each volume", shift, turn, step);
  }

  private static void addCharts(Html html, String description, Chart... charts) {
    try {
      html.image(
          Png.encode(Chart.draw(Arrays.asList(charts), 1, CHART_WIDTH, CHART_HEIGHT)),
          description,
          "margin:auto");
    } catch (RuntimeException | LinkageError | InternalError noFonts) {
      html.element(
          "p", "This Java cannot draw plots (" + noFonts + "). The tables have their numbers.");
    }
  }

  private String treatment() {
    long spoilt = lostSlices.stream().filter(slices -> slices.length > 0).count();
    return repaired.isEmpty()
        ? "They were left as they are."
        : (repaired.cardinality() < spoilt
                ? "In " + Numbers.ranges("volume", repaired) + ", the"
                : "The")
            + " prediction stands in their place, so they hold no measurement of their own.";
  }

  private void addDiffusion(Html html) {
    double[] volumes = IntStream.range(0, eddy.length).asDoubleStream().toArray();
    Chart terms =
        new Chart("Eddy displacement: constant, and 100 mm along each axis", "volume", "mm");
    for (int term = 0; term < 4; term++) {
      terms.curve(
          term == 0 ? "constant" : Spelling.STANDARD.axis(term - 1), volumes, column(term, 1));
    }
    html.element("h2", "Eddy currents and agreement")
        .element(
            "p",
            "The residual is what the other volumes do not predict of each, as a share of its mean. A volume that stands out from its shell is spoilt or misplaced.");
    addCharts(
        html,
        "Eddy terms and residual of each volume",
        terms,
        new Chart("Residual", "volume", "%").points("", volumes, column(eddy[0].length - 1, 100)));
    shells.forEach(
        (b, ratio) ->
            html.element(
                "p",
                "Contrast-to-noise ratio at b = " + Math.round(b) + ": " + Numbers.text(ratio, 2)));
  }

  private double[] column(int index, double factor) {
    return Arrays.stream(eddy).mapToDouble(row -> factor * row[index]).toArray();
  }

  private void addLostSlices(Html html) {
    int count = lostSlices.stream().mapToInt(slices -> slices.length).sum();
    html.element("h2", "Lost slices");
    if (count == 0) {
      html.element("p", "None was found.");
      return;
    }
    html.element(
        "p",
        count
            + (count == 1 ? " slice was" : " slices were")
            + " far darker than expected. "
            + treatment()
            + " Slices are counted from 0.");
    double[] when =
        IntStream.range(0, lostSlices.size())
            .flatMap(volume -> Arrays.stream(lostSlices.get(volume)).map(slice -> volume))
            .asDoubleStream()
            .toArray();
    double[] where = lostSlices.stream().flatMapToInt(Arrays::stream).asDoubleStream().toArray();
    addCharts(
        html,
        "The volume and place of each lost slice",
        new Chart("Lost slices", "volume", "slice").points("", when, where));
    html.markup("<details>").element("summary", "The list");
    html.markup("<table>\n<tr>").element("th", "Volume").element("th", "Slices").markup("</tr>\n");
    int[] volumes =
        IntStream.range(0, lostSlices.size())
            .filter(volume -> lostSlices.get(volume).length > 0)
            .toArray();
    for (int volume : volumes) {
      html.markup("<tr>").element("td", String.valueOf(volume));
      html.element(
              "td",
              Arrays.stream(lostSlices.get(volume))
                  .mapToObj(String::valueOf)
                  .collect(Collectors.joining(", ")))
          .markup("</tr>\n");
    }
    html.markup("</table>\n</details>\n");
  }
}
