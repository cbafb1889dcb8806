package org.epiunwarp.job.correct;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.apply.ApplyJob;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.source.reversed.PairCause;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A second scan that is not on the first's grid, or not at its frequency. */
class UnequalScansTest {
  private static final double READOUT = 0.05;
  private static final Phantom PHANTOM =
      Phantom.of(40, 48, 32).withReadouts(READOUT, READOUT).withAxis(1);
  private static final SimulatedPair SCANS = PHANTOM.scan();
  private static final double[] MM = PHANTOM.voxelSize();
  private static final Affine CENTRED =
      Affine.scaling(MM[0], MM[1], MM[2]).after(Geometry.fromMiddle(PHANTOM.size()));
  private static final Geometry GRID = Geometry.of(PHANTOM.size(), CENTRED);
  private static final String REVERSED =
      "\"PhaseEncodingDirection\": \"j-\", \"TotalReadoutTime\": ";

  @TempDir Path folder;

  private Path write(String stem, Geometry grid, String keys, float[]... volumes)
      throws IOException {
    Files.writeString(folder.resolve(stem + ".json"), "{" + keys + "}");
    try (SeriesWriter writer =
        Images.create(folder.resolve(stem + ".nii"), grid, volumes.length, 2)) {
      Arrays.stream(volumes).forEach(writer::write);
    }
    return folder.resolve(stem + ".nii");
  }

  private PairFindings correct(Geometry grid, String keys, float[]... second) throws IOException {
    String own =
        "\"PhaseEncodingDirection\": \"j\", \"TotalReadoutTime\": 0.05, \"ImagingFrequency\": 123.250041";
    ReversedRequest request =
        new ReversedRequest(write("up", GRID, own, SCANS.first), write("down", grid, keys, second));
    return new CorrectJob(request, Settings.defaults(), folder.resolve("out"))
        .overwrite(true)
        .run((fraction, stage) -> {});
  }

  private static double meanInBrain(float[] a, float[] b) {
    return IntStream.range(0, a.length)
        .filter(i -> SCANS.mask[i] > 0)
        .mapToDouble(i -> Float.isNaN(a[i]) ? 0 : Math.abs(a[i] - b[i]))
        .average()
        .orElseThrow();
  }

  /** In voxels. */
  private static double error(PairFindings result) {
    float[] hertz = result.pair.acquisition.toHz(result.solution.displacement);
    return READOUT * meanInBrain(hertz, SCANS.fieldHz);
  }

  private void assertAsGoodAsAlike(double factor, PairFindings result) throws IOException {
    assertApplyAgrees();
    double alike = error(correct(GRID, REVERSED + READOUT, SCANS.second));
    assertTrue(error(result) < factor * alike, error(result) + " against " + alike);
  }

  /** The stored results correct the second scan, on its own grid, as the job did on the first's. */
  private void assertApplyAgrees() {
    Path applied = folder.resolve("applied.nii");
    SeriesCorrection done =
        new ApplyJob(
                folder.resolve("down.nii"), folder.resolve("out"), applied, Overrides.NONE.role(1))
            .run((fraction, stage) -> {});
    assertEquals(done.warningsOfField(), done.remarks.of(Severity.WARNING));
    Series own = Images.open(applied);
    Series corrected = Images.open(folder.resolve("out").resolve(ResultFiles.SECOND));
    double apart =
        meanInBrain(
            Regridding.of(own, corrected).bring(own.firstVolume()), corrected.firstVolume());
    double before = meanInBrain(SCANS.second, SCANS.object);
    assertTrue(apart < 0.25 * before, apart + " against " + before);
  }

  @Test
  void aShiftedSlab() throws IOException {
    Geometry lower =
        Geometry.of(
            GRID.size(), Affine.rigid(new double[3], new double[] {0, -3, -2}).after(CENTRED));
    PairFindings result =
        correct(lower, REVERSED + READOUT, PHANTOM.withSecondShift(0, 3, 2).scan().second);
    assertTrue(result.pair.remarks.causes().contains(PairCause.OTHER_GRID));
    assertEquals(List.of(), result.pair.remarks.of(Severity.WARNING));
    assertAsGoodAsAlike(1.5, result);
  }

  @Test
  void aTiltedSlabIsUndoneAlongItsOwnAxis() throws IOException {
    Geometry tilted =
        Geometry.of(
            GRID.size(), Affine.rigid(new double[] {-12, 0, 0}, new double[3]).after(CENTRED));
    float[] second = PHANTOM.withSecondRotation(12, 0, 0).scan().second;
    PairFindings result = correct(tilted, REVERSED + READOUT, second);
    assertEquals(List.of(), result.pair.remarks.of(Severity.WARNING));
    assertApplyAgrees();
    double asMotion = error(correct(GRID, REVERSED + READOUT, second));
    assertTrue(error(result) < asMotion, error(result) + " against " + asMotion);
    float[] asIs =
        Regridding.of(Series.of("", tilted, second), Series.of("", GRID, second)).bring(second);
    double alongFirsts = error(correct(GRID, REVERSED + READOUT, asIs));
    assertTrue(error(result) < 0.5 * alongFirsts, error(result) + " against " + alongFirsts);
  }

  @Test
  void missingSlices() throws IOException {
    Geometry fewer = Geometry.of(new int[] {40, 48, 25}, CENTRED);
    PairFindings result =
        correct(fewer, REVERSED + READOUT, Arrays.copyOf(SCANS.second, fewer.voxels()));
    assertTrue(result.pair.remarks.toString().contains("misses 22%"));
    assertAsGoodAsAlike(2, result);
  }

  @Test
  void aCoarserMatrixWithItsOwnReadoutTime() throws IOException {
    Geometry coarse =
        Geometry.of(
            new int[] {40, 24, 32},
            CENTRED.after(new Affine(1, 0, 0, 0, 0, 2, 0, 0.5, 0, 0, 1, 0)));
    float[] second = new float[coarse.voxels()];
    for (int i = 0; i < SCANS.second.length; i++) {
      second[i / 80 * 40 + i % 40] += SCANS.second[i] / 2;
    }
    PairFindings result = correct(coarse, REVERSED + READOUT / 2, second);
    assertEquals(-1, result.acquisition.factor(1), 1e-6);
    assertAsGoodAsAlike(2, result);
  }

  @Test
  void aRetunedScanIsMovedBack() throws IOException {
    // 40 Hz more moves a scan along j- by two voxels.
    float[] second = PHANTOM.withSecondShift(0, -2 * MM[1], 0).scan().second;
    PairFindings result =
        correct(GRID, REVERSED + READOUT + ", \"ImagingFrequency\": 123.250001", second);
    assertTrue(result.pair.remarks.causes().contains(PairCause.FREQUENCY_DIFFERS));
    assertAsGoodAsAlike(1.2, result);
  }

  @Test
  void gridsThatHardlyOverlapOrHaveNoPlaceAreRefused() {
    Affine far = Affine.rigid(new double[3], new double[] {0, 0, 30 * MM[2]}).after(CENTRED);
    assertRefused(
        () -> correct(Geometry.of(GRID.size(), far), REVERSED + READOUT, SCANS.second),
        "hardly overlap");
    Geometry cut = Geometry.of(new int[] {32, 40, 32}, CENTRED);
    assertRefused(
        () -> correct(cut, REVERSED + READOUT, new float[cut.voxels()]), "32 x 40", "cropped");
    Geometry loose = Geometry.unoriented(new int[] {40, 48, 25}, MM);
    assertRefused(
        () -> correct(loose, REVERSED + READOUT, new float[loose.voxels()]),
        "40 x 48 x 32",
        "40 x 48 x 25");
  }

  @Test
  void gradientsAndSidecarFollowTheStorageOrderAndTheHeadsTurn() throws IOException {
    Geometry stored =
        Geometry.of(
            new int[] {48, 40, 32}, CENTRED.after(new Affine(0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0)));
    float[] turned =
        Objects.requireNonNull(Reorientation.find(GRID, stored))
            .apply(PHANTOM.withSecondRotation(0, 0, 3).scan().second, new float[GRID.voxels()]);
    Files.writeString(folder.resolve("down.bval"), "0 1000");
    Gradients.writeDirections(
        folder.resolve("down.bvec"), new double[][] {{0, 0, 0}, {0, 1, 0}}, stored);
    PairFindings result = correct(stored, REVERSED.replace("j-", "i-") + READOUT, turned, turned);
    Path image = folder.resolve("out").resolve(ResultFiles.SECOND);
    double[][] felt = Gradients.beside(image, Images.open(image)).directions();
    // The scanner's x, seen from a head that has turned.
    double angle = Math.toRadians(result.solution.pose(1).turnDegrees()[2]);
    assertEquals(3, Math.toDegrees(angle), 0.5);
    assertArrayEquals(
        new double[] {Math.cos(angle), -Math.sin(angle), 0},
        Objects.requireNonNull(felt)[1],
        0.005);
    assertEquals("j-", Sidecars.beside(image).text("PhaseEncodingDirection"));
    ReversedRequest again = new ReversedRequest(folder.resolve("up.nii"), image);
    assertTrue(
        new CorrectJob(again, Settings.defaults(), folder.resolve("again"))
            .run((fraction, stage) -> {})
            .pair
            .remarks
            .causes()
            .contains(PairCause.INPUT_CORRECTED));
  }

  @Test
  void aReadoutTimeThatEddyRefusesIsWarnedOf() throws IOException {
    assertTrue(
        correct(GRID, REVERSED + 0.009, SCANS.second)
            .pair
            .remarks
            .causes()
            .contains(ResultCause.READOUT_BEYOND_EDDY));
  }
}
