package org.epiunwarp.report;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.match.Differences;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;

/**
 * Builds {@code report.html}: one self-contained page by which to judge a correction.
 *
 * <pre>{@code
 * new ReportPage(solution, first, second, voxelSize).names("up.nii", "down.nii").html(() -> plot)
 * }</pre>
 */
public final class ReportPage {
  private final Solution solution;
  private final float[] first;
  private final float[] second;
  private final double[] voxelSize;
  private final Set<String> warnings;
  private final Map<String, String> facts = new LinkedHashMap<>();
  private String firstName = "first";
  private String secondName = "second";
  private String version = "";
  private double[][] affine = {};
  private double signedReadout = Double.NaN;

  /** Takes the two volumes that were corrected, first index fastest, and three voxel sizes. */
  public ReportPage(Solution solution, float[] first, float[] second, double[] voxelSize) {
    this.solution = solution;
    this.first = first;
    this.second = second;
    this.voxelSize = voxelSize;
    warnings = new LinkedHashSet<>(solution.remarks.texts(Severity.WARNING, Spelling.STANDARD));
  }

  public ReportPage names(String ofFirst, String ofSecond) {
    firstName = ofFirst;
    secondName = ofSecond;
    return this;
  }

  public ReportPage version(String ofProgram) {
    version = ofProgram;
    return this;
  }

  /** Turns the pictures upright, given the rows of the first image's NIfTI affine. */
  public ReportPage affine(double[][] rows) {
    affine = rows;
    return this;
  }

  /**
   * Shows the field in Hz, given the first scan's total readout time. It is negative if that scan
   * is encoded against the index.
   */
  public ReportPage signedReadout(double seconds) {
    signedReadout = seconds;
    return this;
  }

  /** Adds to the correction's own warnings. Each is shown once. */
  public ReportPage warnings(List<String> more) {
    warnings.addAll(more);
    return this;
  }

  /** Adds a row to the table of what was corrected. */
  public ReportPage fact(String label, String value) {
    facts.put(label, value);
    return this;
  }

  /** The page, given the file that {@link ConvergencePlot#png} made. */
  public String html(Supplier<byte[]> convergencePng) {
    Pictures pictures = new Pictures(solution, first, second, voxelSize, affine);
    Html html = new Html("EPI Unwarp: " + firstName);
    html.element("h1", "EPI Unwarp report").element("p", firstName + " and " + secondName);
    addVerdict(html);
    heading(
        html,
        "Before and after",
        "Click a view, or step through with the arrow keys. Flick alternates the two scans: after"
            + " correction, the anatomy should hold still.");
    pictures.addViewer(html);
    heading(
        html,
        "First minus second",
        "Both are on one colour scale. After correction, little but noise should remain.");
    pictures.addDifferences(html);
    heading(html, "Field", "It should be smooth, and strongest near the sinuses and the ears.");
    if (Double.isNaN(signedReadout)) {
      pictures.addField(html, "Displacement of the first scan", 1, "voxels");
    } else {
      pictures.addField(html, "Off-resonance", 1 / signedReadout, "Hz");
    }
    heading(
        html,
        "Where the field is a guess",
        "In the red places the scans do not bear on the field: one of them lost or squeezed its signal there, or did not reach. The field only follows its neighbours, as it does outside the head.");
    pictures.addGuesses(html);
    heading(
        html, "Convergence", "Each level has a finer grid, and starts where the one before ended.");
    html.image(convergencePng.get(), "The solver's figures at each iteration", "margin:auto");
    addTable(html, "Scans", scans());
    addTable(html, "Settings", settings());
    heading(html, "Methods", "A paragraph for a paper. One click selects it.");
    return html.element("blockquote", Methods.paragraph(solution, version)).end();
  }

  private void addVerdict(Html html) {
    int count = warnings.size();
    html.markup("<section class=\"verdict" + (count == 0 ? "" : " doubtful") + "\">\n");
    html.element(
        "h2",
        count == 0
            ? "Corrected, with no warnings"
            : "Check this result: " + count + (count == 1 ? " warning" : " warnings"));
    if (count > 0) {
      html.markup("<ul>\n");
      for (String warning : warnings) {
        html.element("li", warning);
      }
      html.markup("</ul>\n");
    }
    double reduction = solution.ssdReductionPercent();
    html.element(
        "p",
        "The squared difference between the scans "
            + (reduction < 0 ? "rose by " : "fell by ")
            + Numbers.text(Math.abs(reduction), 3)
            + "%, and their correlation went from "
            + Numbers.text(solution.before.correlation, 3)
            + " to "
            + Numbers.text(solution.after.correlation, 3)
            + ".");
    html.markup("</section>\n");
  }

  private Map<String, String> scans() {
    Map<String, String> rows = new LinkedHashMap<>();
    rows.put("First", firstName);
    rows.put("Second", secondName);
    rows.put(
        "Voxel size",
        Numbers.text(voxelSize[0], 3)
            + " × "
            + Numbers.text(voxelSize[1], 3)
            + " × "
            + Numbers.text(voxelSize[2], 3)
            + " mm");
    rows.put("Phase-encoding axis", String.valueOf("ijk".charAt(solution.layout.axis())));
    rows.put(
        "Readout time",
        Double.isNaN(signedReadout) ? "unknown" : Numbers.text(Math.abs(signedReadout), 5) + " s");
    rows.put("Gain applied to the second", Numbers.text(solution.facts.gain, 4));
    if (solution.facts.settings.get(Setting.PRESET) != Preset.PAPER) {
      Differences differences = solution.facts.differences;
      rows.put(
          "Local gain, fitted apart from the field",
          String.format(
              Locale.ROOT,
              "varies by %.1f%% with position and %.1f%% with tissue",
              100 * differences.shading,
              100 * differences.contrast));
    }
    RigidMotion motion = solution.pose(1);
    if (solution.facts.settings.get(Setting.MOTION)) {
      rows.put(
          "Head motion",
          motion.isNone()
              ? "none found"
              : Numbers.text(motion.distance(), 2)
                  + " mm and "
                  + Numbers.text(motion.degrees(), 2)
                  + "°");
    }
    rows.putAll(facts);
    return rows;
  }

  private Map<String, String> settings() {
    Map<String, String> rows = new LinkedHashMap<>();
    for (Setting<?> setting : Setting.all()) {
      rows.put(setting.key(), solution.facts.settings.text(setting));
    }
    for (Map.Entry<String, Double> weight : solution.facts.weights.entrySet()) {
      rows.putIfAbsent(weight.getKey(), Numbers.text(weight.getValue(), 3));
    }
    return rows;
  }

  private static void heading(Html html, String title, String advice) {
    html.element("h2", title).element("p", advice);
  }

  private static void addTable(Html html, String title, Map<String, String> rows) {
    html.element("h2", title).markup("<table>\n");
    for (Map.Entry<String, String> row : rows.entrySet()) {
      html.markup("<tr>").element("th", row.getKey()).element("td", row.getValue());
      html.markup("</tr>\n");
    }
    html.markup("</table>\n");
  }
}
