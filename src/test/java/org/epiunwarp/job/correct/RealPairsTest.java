package org.epiunwarp.job.correct;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans from four makers' scanners, each with FSL topup's displacement beside it. */
class RealPairsTest {
  private static final Path REAL = Path.of("../shared/data/real");

  @ParameterizedTest
  @ValueSource(strings = {"siemens-dwi", "canon-dwi", "uih-dwi", "ge-se", "phantom-ap"})
  void theFieldIsCloseToTopupsAndKeepsTheSignal(String name) {
    Path folder = REAL.resolve(name);
    assumeTrue(Files.isDirectory(folder), "The real scans are not at " + REAL);
    ReversedScans pair =
        new ReversedScans(
            new ReversedRequest(folder.resolve("up.nii.gz"), folder.resolve("down.nii.gz")),
            Settings.defaults());
    Solution solution = pair.find(Progress.NONE).solution;
    float[] ours = solution.displacement;
    float[] image = solution.corrected(0);
    float[] topups = Images.open(folder.resolve("topup.nii.gz")).firstVolume();
    double mean = Rows.total(image) / image.length;
    double[] differences =
        IntStream.range(0, ours.length)
            .filter(i -> image[i] > mean)
            .mapToDouble(i -> ours[i] - topups[i])
            .sorted()
            .toArray();
    double quartiles =
        differences[3 * differences.length / 4] - differences[differences.length / 4];
    assertTrue(quartiles < 0.2, "The difference's quartiles are " + quartiles + " voxels apart");
    assertEquals(1, Rows.total(image) / Rows.total(pair.mean(0)), 0.03);
    assertEquals(List.of(), solution.remarks.of(Severity.WARNING));
  }

  private static Solution solved(String name, Overrides told, Settings settings) {
    Path folder = REAL.resolveSibling(name);
    assumeTrue(Files.isDirectory(folder), "The real scans are not at " + folder);
    List<Scan> scans =
        List.of(
            ScanFiles.open(folder.resolve("up.nii.gz")).with(told),
            ScanFiles.open(folder.resolve("down.nii.gz")));
    return new ReversedScans(new ReversedRequest(scans), settings).find(Progress.NONE).solution;
  }

  @Test
  void aPairThatTheScannerUnwarpedIsHardlyMovedAndSaysWhy() {
    Solution solution = solved("real/philips-b0", Overrides.NONE, Settings.defaults());
    assertEquals(List.of(FitCause.LITTLE_FIELD, FitCause.MUCH_SHADING), solution.remarks.causes());
  }

  @Test
  void theRatsFieldIsNotTakenForShading() {
    Solution solution = solved("rodent/rat", Overrides.NONE, Settings.defaults());
    assertTrue(
        solution.after.correlation > 0.97, "The correlation is " + solution.after.correlation);
    assertEquals(List.of(), solution.remarks.of(Severity.WARNING));
  }

  @Test
  void theMousesRejectedCropAndMotionLeaveNoTrace() {
    Overrides told = Overrides.NONE.direction("k");
    Solution solution = solved("rodent/mouse", told, Settings.defaults());
    assertTrue(
        solution.after.correlation > 0.988, "The correlation is " + solution.after.correlation);
    assertEquals(List.of(), solution.remarks.causes());
    assertArrayEquals(
        solved("rodent/mouse", told, Settings.defaults().with(Setting.MOTION, false)).displacement,
        solution.displacement);
  }
}
