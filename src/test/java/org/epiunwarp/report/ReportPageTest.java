package org.epiunwarp.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.regex.Pattern;
import org.epiunwarp.engine.field.EncodedImage;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportPageTest {
  private static final double[] VOXEL = {2, 2, 2};
  private static final SimulatedPair SLICE = Phantom.of(40, 48, 1).scan();
  private static final Solution RESULT = correct(SLICE, Solver.ADMM, 40, 48, 1);

  @Test
  void usersTextStaysText() {
    String text = "<script>\"a\" & 'b' $1</script>";
    String html =
        html(page().names(text, text).version(text).fact(text, text).warnings(List.of(text)));
    assertFalse(html.contains("<script"));
    assertEquals(9, count(html, "&lt;script&gt;&quot;a&quot; &amp; &#39;b&#39; $1&lt;/script&gt;"));
  }

  @Test
  void warningsComeFirstAndOnce() {
    assertTrue(html(page()).contains("no warnings"));
    String html = html(page().warnings(List.of("Too dark.", "Too dark.")));
    assertTrue(html.contains("Check this result: 1 warning<"));
    assertEquals(1, count(html, "Too dark."));
    assertTrue(html.indexOf("Too dark.") < html.indexOf("<img"));
  }

  @Test
  void fieldIsInHertzOnlyWithAReadoutTime() {
    assertEquals(
        limit(html(page()), "voxels") / 0.1, limit(html(page().signedReadout(-0.1)), "Hz"), 1e-9);
  }

  @Test
  void volumeShowsThreePlanesAndSliceOneAllWithinThePage() {
    SimulatedPair volume = Phantom.of(20, 24, 16).scan();
    Solution result = correct(volume, Solver.ADMM, 20, 24, 16);
    String html = html(new ReportPage(result, volume.first, volume.second, VOXEL));
    assertEquals(3 * count(html(page()), "<figure"), count(html, "<figure"));
    assertEquals(count(html, "src="), count(html, "src=\"data:image/png;base64,"));
    assertFalse(html.contains("href="));
  }

  @Test
  void planesAreUprightInAnyStoredOrder() {
    // Each value is 1 for right, plus 2 for front, plus 4 for up.
    float[] upright = {2, 3, 0, 1, 4, 5, 0, 1, 4, 6, 0, 2};
    int[] size = {2, 2, 2};
    double[][] plain = {{2, 0, 0}, {0, 2, 0}, {0, 0, 2}};
    assertArrayEquals(
        upright,
        new Planes(size, VOXEL, plain, new int[3]).cut(new float[] {0, 1, 2, 3, 4, 5, 6, 7}));
    double[][] sagittal = {{0, 0.1, -2}, {-2, 0, 0}, {0, 2, 0.1}};
    assertArrayEquals(
        upright,
        new Planes(size, VOXEL, sagittal, new int[] {1, 0, 1})
            .cut(new float[] {3, 1, 7, 5, 2, 0, 6, 4}));
  }

  @ParameterizedTest
  @CsvSource({"ADMM, primal_residual", "ADMM, dual_residual", "ADMM, rho", "GN, pcg_iterations"})
  void tableHasARowForEachIteration(Solver solver, String column) {
    List<Step> history = correct(SLICE, solver, 40, 48, 1).history;
    List<List<String>> rows = ConvergenceTable.rows(history);
    assertEquals(List.of("level", "iteration", "objective"), rows.get(0).subList(0, 3));
    assertEquals(history.size() + 1, rows.size());
    double last = history.get(history.size() - 1).figures.get(column);
    String cell = rows.get(history.size()).get(rows.get(0).indexOf(column));
    assertEquals(last, Double.parseDouble(cell), 1e-7 * last);
  }

  private static Solution correct(SimulatedPair scans, Solver solver, int... size) {
    Layout layout = new Layout(size, VOXEL, 1);
    return Solution.of(
        List.of(
            new EncodedImage(layout, scans.first, 1), new EncodedImage(layout, scans.second, -1)),
        Settings.defaults().with(Setting.SOLVER, solver),
        Progress.NONE);
  }

  private static ReportPage page() {
    return new ReportPage(RESULT, SLICE.first, SLICE.second, VOXEL);
  }

  private static String html(ReportPage page) {
    return page.html(() -> ConvergencePlot.png(RESULT.history));
  }

  private static double limit(String html, String unit) {
    return Double.parseDouble(
        Pattern.compile("\\+([0-9.]+) " + unit).matcher(html).results().toList().get(0).group(1));
  }

  private static long count(String html, String text) {
    return Pattern.compile(Pattern.quote(text)).matcher(html).results().count();
  }
}
