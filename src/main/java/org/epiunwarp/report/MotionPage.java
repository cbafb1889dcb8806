package org.epiunwarp.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.scan.Geometry;

/**
 * The page by which to judge a realigned series. It watches the volumes go by, and keeps only a few
 * slices and lines of them.
 */
public final class MotionPage {
  private static final int CHART_WIDTH = 940;
  private static final int CHART_HEIGHT = 230;

  private final List<int[]> lostSlices;
  private final SeriesPictures before;
  private final SeriesPictures after;

  /** What was done about lost slices. */
  public enum LostSlices {
    KEPT,
    REPLACED
  }

  /** Takes the slices that each volume lost. */
  public MotionPage(Geometry grid, List<int[]> lostSlices) {
    this.lostSlices = lostSlices;
    before = new SeriesPictures(grid, lostSlices.size());
    after = new SeriesPictures(grid, lostSlices.size());
  }

  /** Takes the volumes one at a time. It keeps neither array. */
  public void see(int volume, float[] raw, float[] corrected) {
    boolean shown = volume == worstVolume();
    before.see(volume, raw, shown);
    after.see(volume, corrected, shown);
  }

  /** The first of those that lost most slices, or else the last, which has moved for longest. */
  private int worstVolume() {
    int worst = lostSlices.size() - 1;
    for (int volume = worst; volume >= 0; volume--) {
      int count = lostSlices.get(volume).length;
      worst = count > 0 && count >= lostSlices.get(worst).length ? volume : worst;
    }
    return worst;
  }

  /**
   * The whole page.
   *
   * @param motion three shifts in mm, three turns in radians and the framewise displacement, each
   *     for every volume
   */
  public String html(String name, double[][] motion, LostSlices treatment, Remarks remarks) {
    Html html = new Html("EPI Unwarp: motion of " + name);
    html.element("h1", "EPI Unwarp motion report").element("p", name);
    addVerdict(html, remarks);
    html.element("h2", "Head motion")
        .element(
            "p",
            "From the first volume, along and about the scanner's axes: x to the right, y to the front and z up. Volumes are counted from 0.");
    addCharts(html, motion);
    addLostSlices(html, treatment);
    html.element("h2", "Through time")
        .element(
            "p",
            "Profiles through the middle of the head, one column for each volume, each at the same brightness. After realigning, the edges should run level.");
    SeriesPictures.addLines(html, before, after);
    html.element("h2", "Change over the series")
        .element(
            "p",
            "The standard deviation of each voxel, with every volume at the same brightness, on one scale. Motion shows as bright edges. In a diffusion series, fluid and white matter stay bright.");
    SeriesPictures.addSpread(html, before, after);
    int worst = worstVolume();
    html.element("h2", "Volume " + worst)
        .element(
            "p",
            lostSlices.get(worst).length > 0 ? "The one that lost most slices." : "The last one.");
    SeriesPictures.addVolume(html, before, after);
    return html.end();
  }

  private static void addVerdict(Html html, Remarks remarks) {
    int count = remarks.of(Severity.WARNING).size();
    html.markup("<section class=\"verdict" + (count == 0 ? "" : " doubtful") + "\">\n");
    html.element(
        "h2",
        count == 0
            ? "Realigned, with no warnings"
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

  private void addLostSlices(Html html, LostSlices treatment) {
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
            + " far darker than the other volumes predict. "
            + (treatment == LostSlices.REPLACED
                ? "The prediction stands in their place, so they hold no measurement of their own."
                : "They were left as they are.")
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
