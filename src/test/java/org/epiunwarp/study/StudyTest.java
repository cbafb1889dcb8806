package org.epiunwarp.study;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.Test;

class StudyTest {
  private static final Phantom PHANTOM = Phantom.of(28, 32, 6).withVoxelSize(6, 6, 6);
  private static final SimulatedPair SCANS = PHANTOM.scan();
  private static final Study STUDY =
      new Study(SCANS.first, SCANS.second, PHANTOM.size(), PHANTOM.voxelSize(), 1, 1);
  private static final List<Finding> FINDINGS = STUDY.run(Settings.defaults(), (f, stage) -> {});

  @Test
  void findingsComeInOrderWithFullRows() {
    assertEquals(Study.NAMES, FINDINGS.stream().map(finding -> finding.name).toList());
    for (Finding finding : FINDINGS) {
      assertTrue(finding.rows.size() > 1);
      assertEquals(1, finding.rows.stream().map(List::size).distinct().count());
    }
  }

  @Test
  void spectraKeepTheBoundsThatTheoryGives() {
    // Gauss-Seidel's largest is 1. Jacobi's average 1, as the scaled diagonal is all ones.
    assertEquals(1, last(column(0, "eigenvalue", "sgs")), 1e-3);
    assertEquals(1, total(column(0, "eigenvalue", "jacobi")) / (9 * 7), 1e-3);
  }

  @Test
  void lanczosAgreesWithTheDenseSpectrum() {
    List<Double> spectrum = column(0, "eigenvalue", "block");
    double estimate = last(column(2, "condition_number", 200.0, "block", 1));
    assertEquals(1, estimate / (last(spectrum) / spectrum.get(0)), 0.02);
  }

  @Test
  void blockJacobiBeatsJacobiWhichBeatsNone() {
    int[] counts =
        List.of("block", "jacobi", "none").stream()
            .mapToInt(kind -> column(1, "relative_residual", "last", kind).size())
            .toArray();
    assertTrue(counts[0] < counts[1] && counts[1] < counts[2]);
  }

  @Test
  void admmFollowsThePapersRulesForRho() {
    assertEquals(1e6, column(3, "rho", "floor", "average").get(0));
    assertTrue(column(3, "rho", "floor").stream().allMatch(rho -> rho >= 100));
    assertEquals(List.of(100.0), column(3, "rho", "fixed").stream().distinct().toList());
  }

  @Test
  void everySolverImprovesThePair() {
    List<Double> reductions = column(4, "ssd_reduction_percent");
    assertEquals(9, reductions.size());
    assertTrue(reductions.stream().allMatch(percent -> percent > 80), reductions.toString());
  }

  @Test
  void sliceIsWhereTheScansDifferMostOnAnyAxis() {
    int[] size = {5, 3, 6};
    double[] voxel = {1, 1, 1};
    float[] first = new float[5 * 3 * 6];
    float[] expected = new float[5 * 6];
    first[(4 * 3 + 2) * 5 + 1] = 7;
    first[0] = Float.NaN;
    expected[4 * 5 + 1] = 7;
    for (int axis : new int[] {0, 2}) {
      Pair slice = Slice.cut(first, new float[first.length], size, voxel, axis, 1);
      assertArrayEquals(expected, new Layout(new int[] {5, 1, 6}, voxel, axis).toFlat(slice.first));
    }
  }

  @Test
  void cancellingStopsTheExperimentsOnTheSlice() {
    Progress canceller =
        new Progress() {
          private boolean cancelled;

          @Override
          public void progress(double fraction, String stage) {
            cancelled = stage.equals("Spectra");
          }

          @Override
          public boolean isCancelled() {
            return cancelled;
          }
        };
    Settings brief = Settings.defaults().with(Setting.ITERATIONS, 1);
    assertThrows(CancellationException.class, () -> STUDY.run(brief, canceller));
  }

  /** A column of a finding, in the rows that start with the given cells. */
  private static List<Double> column(int finding, String name, Object... start) {
    List<List<Object>> rows = FINDINGS.get(finding).rows;
    return rows.stream()
        .skip(1)
        .filter(row -> row.subList(0, start.length).equals(List.of(start)))
        .map(row -> ((Number) row.get(rows.get(0).indexOf(name))).doubleValue())
        .toList();
  }

  private static double last(List<Double> values) {
    return values.get(values.size() - 1);
  }

  private static double total(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).sum();
  }
}
