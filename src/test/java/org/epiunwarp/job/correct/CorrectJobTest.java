package org.epiunwarp.job.correct;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.FieldRecord;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.ValueCause;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorrectJobTest {
  private static final float[] UP = PairFiles.SCANS.first;
  private static final float[] DOWN = PairFiles.SCANS.second;
  private static final Progress QUIET = (fraction, stage) -> {};

  private PairFiles files;

  @BeforeEach
  void writePair(@TempDir Path folder) throws IOException {
    files = new PairFiles(folder);
  }

  private CorrectJob job() {
    return new CorrectJob(
        new ReversedRequest(files.up, files.down), Settings.defaults(), files.out);
  }

  private float[] volume(String name, int index) {
    Series series = Images.open(files.out.resolve(name));
    float[] volume = new float[series.geometry().voxels()];
    try (Series.Reader reader = series.open()) {
      IntStream.rangeClosed(0, index).forEach(i -> reader.read(volume));
    }
    return volume;
  }

  @Test
  void writesTheFolderOnTheFirstScansGrid() throws IOException {
    List<Double> progress = new ArrayList<>();
    job().run((fraction, stage) -> progress.add(fraction));
    assertEquals(progress.stream().sorted().toList(), progress);
    assertEquals(
        Set.of(
            "first_corrected.json",
            "second_corrected.json",
            "combined.json",
            "first_corrected.nii.gz",
            "second_corrected.nii.gz",
            "combined.nii.gz",
            "displacement.nii.gz",
            "fieldmap.nii.gz",
            "fieldmap.json",
            "acqparams.txt",
            "index.txt",
            "convergence.csv",
            "convergence.png",
            "report.json",
            "report.html"),
        Set.of(files.out.toFile().list()));
    assertEquals(
        0,
        Reorientation.find(
                Images.open(files.out.resolve("combined.nii.gz")).geometry(), PairFiles.GEOMETRY)
            .mismatch(),
        1e-4);
    assertEquals("0 1 0 0.05\n0 -1 0 0.05\n", Files.readString(files.out.resolve("acqparams.txt")));
    assertTrue(
        Files.readString(files.out.resolve("convergence.csv"))
            .startsWith("level,iteration,objective,"));
    JsonObject report = JsonFiles.read(files.out.resolve("report.json"));
    assertEquals(1, report.get("format_version").getAsInt());
    assertEquals(Setting.all().size(), report.getAsJsonObject("settings").size());
    assertTrue(report.get("ncc_after").getAsDouble() > report.get("ncc_before").getAsDouble());
    assertEquals(
        "[Checking, Reading, Preparing, Level 1 of 2, Level 2 of 2, Resampling, Writing]",
        report.getAsJsonObject("stage_seconds").keySet().toString());
  }

  @Test
  void theFieldInHzDoesNotDependOnWhichScanComesFirst() {
    for (ReversedRequest request :
        List.of(
            new ReversedRequest(files.up, files.down), new ReversedRequest(files.down, files.up))) {
      new CorrectJob(request, Settings.defaults(), files.out).overwrite(true).run(QUIET);
      float[] found = volume("fieldmap.nii.gz", 0);
      float[] truth = PairFiles.SCANS.fieldHz;
      int[] head =
          IntStream.range(0, found.length).filter(i -> PairFiles.SCANS.mask[i] > 0).toArray();
      double error = Arrays.stream(head).mapToDouble(i -> Math.pow(found[i] - truth[i], 2)).sum();
      assertTrue(error < 0.4 * Arrays.stream(head).mapToDouble(i -> truth[i] * truth[i]).sum());
    }
  }

  @Test
  void withoutAReadoutTimeThereIsNoFieldInHzNotEvenAnEarlierOne() throws IOException {
    job().run(QUIET);
    files.sidecar("up", "j", null);
    files.sidecar("down", "j-", null);
    job().overwrite(true).run(QUIET);
    assertFalse(Files.exists(files.out.resolve("fieldmap.nii.gz")));
    assertFalse(FieldRecord.read(files.out).hasReadouts());
  }

  @Test
  void correctsAndCombinesEveryVolume() throws IOException {
    files.image("up.nii.gz", UP, PairFiles.times(0.5, UP));
    files.image("down.nii.gz", DOWN, PairFiles.times(0.5, DOWN));
    files.text("up.bval", "0 1000");
    files.text("down.bval", "5 995");
    files.text("up.bvec", "0 1\n0 0\n0 0");
    files.text("down.bvec", "0 0\n0 1\n0 0");
    assertRefused(() -> job().combineSeries(true).run(QUIET), "volume 1", "--combine-series");
    files.text("down.bvec", "0 -1\n0 0\n0 0");
    Solution solution = job().combineSeries(true).run(QUIET).solution;
    assertArrayEquals(
        PairFiles.times(0.5, solution.corrected(1)), volume("second_corrected.nii.gz", 1), 0.05f);
    assertArrayEquals(
        PairFiles.times(0.5, volume("combined.nii.gz", 0)),
        volume("combined_series.nii.gz", 1),
        0.05f);
    assertEquals(2.5, Images.open(files.out.resolve("first_corrected.nii.gz")).repetitionTime());
    assertEquals("1 1 2 2\n", Files.readString(files.out.resolve("index.txt")));
  }

  @Test
  void warnsOfMissingVoxelsInAnyVolume() throws IOException {
    float[] holed = UP.clone();
    holed[99] = Float.NaN;
    files.image("up.nii.gz", UP, holed);
    files.text("up.bval", "0 1000");
    assertTrue(job().run(QUIET).pair.remarks.of(Severity.WARNING).toString().contains("NaN"));
    assertTrue(Float.isFinite(volume("first_corrected.nii.gz", 1)[99]));
  }

  @Test
  void theRecordRebuildsBothWarps() throws IOException {
    var moved =
        PairFiles.PHANTOM
            .withReadouts(0.05, 0.04)
            .withSecondRotation(0, 2, 3)
            .withSecondShift(3, 0, 0)
            .scan();
    files.image("down.nii.gz", moved.second);
    files.sidecar("down", "j-", 0.04);
    job().run(QUIET);
    Acquisition record = FieldRecord.read(files.out);
    assertEquals(-0.8, record.factor(1), 1e-6);
    assertTrue(record.pose(1).degrees() > 1);
    float[] displacement = volume("displacement.nii.gz", 0);
    Layout layout = Images.open(files.up).geometry().layout(1);
    assertArrayEquals(
        volume("first_corrected.nii.gz", 0),
        Resampler.of(layout, displacement, 1, RigidMotion.NONE).apply(UP));
    assertArrayEquals(
        volume("second_corrected.nii.gz", 0),
        Resampler.of(layout, displacement, -0.8, record.pose(1)).apply(moved.second),
        0.01f);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"format_version\": 3}|format version 3",
        "{\"format_version\": 1, \"field\": []}|damaged",
        "{}|not written by"
      })
  void aForeignRecordIsRefused(String json, String cause) throws IOException {
    Path folder = files.text("report.json", json).getParent();
    assertRefused(() -> FieldRecord.read(folder), "report.json", cause);
  }

  @Test
  void tiffInputsGetTiffCopies() {
    ReversedRequest request =
        new ReversedRequest(files.image("up.tif", UP), files.image("down.tif", DOWN));
    new CorrectJob(request, Settings.defaults(), files.out).run(QUIET);
    assertArrayEquals(volume("combined.nii.gz", 0), volume("combined.tif", 0));
  }

  @Test
  void cancellingWhileWritingLeavesNothing() {
    Set<String> before = Set.of(files.out.getParent().toFile().list());
    files.image("up.nii.gz", UP, UP, UP);
    Progress impatient =
        new Progress() {
          private boolean writing;

          @Override
          public void progress(double fraction, String stage) {
            writing |= stage.equals("Writing");
          }

          @Override
          public boolean isCancelled() {
            return writing;
          }
        };
    assertThrows(CancellationException.class, () -> job().run(impatient));
    assertEquals(before, Set.of(files.out.getParent().toFile().list()));
  }

  @Test
  void anOverflowedScanGivesTheResultOfTheWholeOneInBothJobs() {
    float[] sorted = UP.clone();
    Arrays.sort(sorted);
    float[] whole = PairFiles.times(40_000 / sorted[sorted.length - 30], UP);
    float[] signed = new float[whole.length];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = Math.min(65_535, Math.round(whole[i]));
      signed[i] = (short) (int) whole[i];
    }
    files.image("up.nii.gz", whole);
    job().run(QUIET);
    float[] right = volume("first_corrected.nii.gz", 0);
    files.image("up.nii.gz", signed);
    assertTrue(
        job().overwrite(true).run(QUIET).remarks.causes().contains(ValueCause.VALUES_OVERFLOWED));
    assertArrayEquals(right, volume("first_corrected.nii.gz", 0));
    Invocation.of("apply", files.up, "--field", files.out, "--out", files.out.resolve("a.nii"))
        .ends(0, "read as unsigned");
    assertArrayEquals(right, volume("a.nii", 0));
  }

  @Test
  void theReportGivesTheSizeOfAShading() {
    float[] shaded = DOWN.clone();
    // From 0.7 to 1.3 across the image, of which the head spans some three quarters.
    IntStream.range(0, shaded.length).forEach(i -> shaded[i] *= 0.7f + 0.6f * (i % 24) / 23);
    files.image("down.nii.gz", shaded);
    job().run(QUIET);
    int[] head =
        IntStream.range(0, shaded.length).filter(i -> PairFiles.SCANS.mask[i] > 0).toArray();
    double spread =
        Math.sqrt(
            Arrays.stream(head)
                .mapToDouble(i -> Math.pow(shaded[i] / DOWN[i] - 1, 2))
                .average()
                .orElseThrow());
    JsonObject report = JsonFiles.read(files.out.resolve("report.json"));
    assertEquals(100 * spread, report.get("shading_percent").getAsDouble(), 20 * spread);
    assertEquals(0, report.get("contrast_percent").getAsDouble(), 2);
  }
}
