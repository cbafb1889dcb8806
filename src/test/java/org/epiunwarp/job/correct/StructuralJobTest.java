package org.epiunwarp.job.correct;

import static org.epiunwarp.job.StructuralFiles.COARSE;
import static org.epiunwarp.job.StructuralFiles.FINE;
import static org.epiunwarp.job.StructuralFiles.T1;
import static org.epiunwarp.job.StructuralFiles.TRUTH;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.StructuralFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StructuralJobTest {
  private static final String ALONG_J = "PhaseEncodingDirection: j";
  private static final String CAVEAT = "inferred from a structural scan";

  @TempDir Path folder;
  private StructuralFiles files;
  private Path run;
  private Path out;

  @BeforeEach
  void writeRun() {
    files = new StructuralFiles(folder);
    run = files.run("run", ALONG_J, TRUTH.first);
    out = folder.resolve("out");
  }

  private Invocation correct(Path structural, Object... more) {
    return Invocation.of(
        Stream.concat(
                Stream.of("correct", run, "--structural", structural, "--out", out, "--overwrite"),
                Stream.of(more))
            .toArray());
  }

  private float[] displacement() {
    return Images.open(out.resolve(ResultFiles.DISPLACEMENT)).firstVolume();
  }

  private void assertMostlyCorrected(Invocation done, double polarity) {
    assertFalse(done.ends(0, CAVEAT).out().contains("Warning"), done.out());
    double left = StructuralFiles.left(displacement(), polarity);
    assertTrue(left < 0.4, "" + left);
  }

  @Test
  void everyResultSaysWhereItsFieldCameFromAndApplyTakesTheFolder() throws IOException {
    assertMostlyCorrected(correct(files.structural("T1w", null)), 1);
    assertTrue(Files.readString(out.resolve(ResultFiles.PAGE)).contains(CAVEAT));
    assertEquals(
        2, JsonFiles.read(out.resolve(ResultFiles.REPORT)).get("format_version").getAsInt());
    Path applied = folder.resolve("applied.nii");
    Invocation.of("apply", run, "--field", out, "--out", applied).ends(0, CAVEAT);
    assertArrayEquals(
        Images.open(out.resolve(ResultFiles.FIRST)).firstVolume(),
        Images.open(applied).firstVolume(),
        0.01f);
    for (Path sidecar :
        List.of(out.resolve("first_corrected.json"), folder.resolve("applied.json"))) {
      assertTrue(JsonFiles.read(sidecar).get("EpiUnwarpFieldFromStructuralScan").getAsBoolean());
    }

    Path reversed = files.run("reversed", ALONG_J + "-", TRUTH.second);
    Invocation done =
        Invocation.of("apply", reversed, "--field", out, "--out", applied, "--overwrite")
            .ends(0, "encoded along j-");
    assertFalse(done.out().contains("Warning"), done.out());
  }

  @Test
  void aShadedScanOfAnotherSessionInAnotherOrderServesARunOfUnknownPolarity() {
    run = files.write("run", COARSE.geometry, "PhaseEncodingAxis: j", TRUTH.second);
    int[] size = FINE.geometry.size();
    float[] stored = new float[T1.length];
    for (int n = 0; n < stored.length; n++) {
      int i = n % size[0];
      int j = n / size[0] % size[1];
      int k = n / (size[0] * size[1]);
      double fromMiddle = Math.hypot(i - size[0] / 2.0, j - size[1] / 2.0) / size[0];
      stored[(i * size[2] + k) * size[1] + size[1] - 1 - j] =
          (float) (T1[n] * (1 + 5 * fromMiddle * fromMiddle));
    }
    Affine elsewhere = new Affine(0, 0, 1.8, 20, -1.8, 0, 0, 190, 0, 1.8, 0, 35);
    assertMostlyCorrected(
        correct(
            files.write(
                "T1w",
                Geometry.of(new int[] {size[1], size[2], size[0]}, elsewhere),
                null,
                stored)),
        -1);
  }

  @Test
  void aT2WeightedScanServesAnAnimal() {
    run =
        files.write(
            "run",
            Geometry.of(COARSE.geometry.size(), Affine.scaling(0.4, 0.4, 0.4)),
            ALONG_J,
            TRUTH.first);
    Geometry small = Geometry.of(FINE.geometry.size(), Affine.scaling(0.2, 0.2, 0.2));
    assertMostlyCorrected(correct(files.write("T2w", small, null, FINE.pair().object)), 1);
  }

  @Test
  void anUndistortedScanIsLeftNearlyAsItWas() {
    run = files.run("run", ALONG_J, TRUTH.object);
    assertFalse(correct(files.structural("T1w", null)).ends(0).out().contains("Warning"));
    float[] found = displacement();
    assertEquals(0, StructuralFiles.spread(i -> found[i]), 0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"another head", "noise", "nothing"})
  void whatCannotBeAlignedIsWarnedOfAndChangesNothing(String what) {
    float[] image = new float[T1.length];
    Random random = new Random(1);
    if (what.equals("another head")) {
      // Other folds, and other proportions.
      image =
          Arrays.copyOf(
              Phantom.of(104, 124, 70).withVoxelSize(1.8, 1.8, 1.8).withSeed(7).scan().object,
              image.length);
    }
    for (int i = 0; what.equals("noise") && i < image.length; i++) {
      image[i] = random.nextFloat();
    }
    correct(files.write("other", FINE.geometry, null, image))
        .ends(0, "Warning", "could not be aligned");
    assertArrayEquals(new float[TRUTH.first.length], displacement());
  }

  @Test
  void whatGivesNoFieldIsRefusedAndNothingIsWritten() {
    Path structural = files.structural("T1w", null);
    correct(run).ends(2, "it is the scan that is to be corrected");
    correct(structural, "--fieldmap", structural).ends(2, "takes the place of the second scan");
    correct(files.structural("phase", "ImageType: [PHASE]"))
        .ends(2, "phase image", "T1- or T2-weighted");
    run = files.write("bare", COARSE.geometry, null, TRUTH.first);
    correct(structural).ends(2, "bare", "--pe");
    run = files.write("empty", COARSE.geometry, ALONG_J, new float[TRUTH.first.length]);
    correct(structural).ends(2, "empty", "shows no head");
    assertFalse(Files.exists(out));
  }

  @Test
  void aDatasetUsesItOnlyWhenAskedAndOnlyForRunsWithNoOtherField() {
    files.structural("raw/sub-1/ses-a/anat/sub-1_ses-a_T1w", "");
    files.run("raw/sub-1/ses-b/func/sub-1_ses-b_task-a_bold", ALONG_J, TRUTH.first);
    files.run("raw/sub-1/ses-b/func/sub-1_ses-b_task-a_sbref", ALONG_J, TRUTH.first);
    Path raw = folder.resolve("raw");
    Invocation.of("bids", raw, out, "participant").ends(2, "--structural");
    files.run("raw/sub-1/ses-b/dwi/sub-1_ses-b_dir-PA_dwi", ALONG_J, TRUTH.first);
    files.run("raw/sub-1/ses-b/dwi/sub-1_ses-b_dir-AP_dwi", ALONG_J + "-", TRUTH.second);
    Invocation.of("bids", raw, out, "participant", "--dry-run")
        .ends(0, "With --structural, a field is inferred from sub-1/ses-a/anat");
    Invocation.of("bids", raw, out, "participant", "--structural")
        .ends(0, "2 fields, 4 runs corrected");
    Invocation.of("bids", raw, out, "participant", "--structural").ends(0, "up to date");
    Invocation.of("bids", raw, out, "group").ends(0);
    Path results = out.resolve("sub-1/ses-b");
    assertTrue(
        StructuralFiles.error(results.resolve("func/sub-1_ses-b_task-a_desc-preproc_bold.nii.gz"))
            < 0.7);
    assertTrue(
        JsonFiles.read(results.resolve("func/sub-1_ses-b_task-a_desc-preproc_bold.json"))
            .get("Description")
            .getAsString()
            .contains(CAVEAT));
    assertFalse(
        JsonFiles.read(results.resolve("dwi/sub-1_ses-b_dir-PA_desc-preproc_dwi.json"))
            .has("EpiUnwarpFieldFromStructuralScan"));
  }

  @Test
  void aScannersFolderTakesOnlyTheSamePatientsScan() {
    files.run(
        "export/4_rest", "PhaseEncodingAxis: j, ScanningSequence: EP, PatientSex: F", TRUTH.first);
    files.structural("export/2_t1_mprage", "ScanningSequence: GR, PatientSex: M");
    Path export = folder.resolve("export");
    Invocation.of("folder", export, "--out", out, "--structural").ends(2, "no two of its scans");
    files.structural("export/2_t1_mprage", "ScanningSequence: GR, PatientSex: F");
    Invocation.of("folder", export, "--out", out).ends(2, "With --structural");
    Invocation.of("folder", export, "--out", out, "--structural")
        .ends(0, "1 series corrected with 1 field");
    assertTrue(StructuralFiles.error(out.resolve("4_rest_corrected.nii.gz")) < 0.7);
  }

  @Test
  void aReadoutTimeOfZeroIsAPartnerThatDoesNotMove() throws IOException {
    Path both = files.write("both", COARSE.geometry, null, TRUTH.first, TRUTH.object);
    Path table =
        Files.writeString(
            folder.resolve("acqparams.txt"), "0 1 0 " + COARSE.readout + "\n0 1 0 0\n");
    Invocation done =
        Invocation.of("correct", both, "--acqparams", table, "--out", out).ends(0, "no distortion");
    assertFalse(done.out().contains("Warning"), done.out());
    assertTrue(StructuralFiles.left(displacement(), 1) < 0.2);
    assertArrayEquals(
        TRUTH.object, Images.open(out.resolve(ResultFiles.SECOND)).firstVolume(), 0.1f);
    Path applied = folder.resolve("applied.nii");
    Invocation.of(
            "apply",
            files.run("reversed", ALONG_J + "-", TRUTH.second),
            "--field",
            out,
            "--out",
            applied)
        .ends(0);
    assertTrue(StructuralFiles.error(applied) < 0.6);

    Path still =
        files.write(
            "still",
            COARSE.geometry,
            "TotalReadoutTime: 0, ConversionSoftware: dcm2niix",
            TRUTH.object);
    Invocation.of("correct", run, still, "--out", out, "--overwrite")
        .ends(0, "Warning", "If it is a reversed scan");
    Invocation.of("correct", still, run, "--out", out, "--overwrite")
        .ends(2, "Give the distorted scan first");
  }

  @Test
  void aRealHeadLosesOverHalfItsDistortionAndAnotherPersonsScanIsNotUsed() {
    Path data = Path.of("..", "shared", "data");
    assumeTrue(Files.isDirectory(data.resolve("structural")), "The real scans are not at " + data);
    run = data.resolve("real/siemens-dwi/up.nii.gz");
    correct(data.resolve("structural/philips-b0/T1w.nii.gz")).ends(0, "could not be aligned");
    assertFalse(
        correct(data.resolve("structural/siemens-dwi/T1w.nii.gz"))
            .ends(0)
            .out()
            .contains("Warning"));
    float[] found = displacement();
    float[] topup = Images.open(run.resolveSibling("topup.nii.gz")).firstVolume();
    float[] image = Images.open(out.resolve(ResultFiles.COMBINED)).firstVolume();
    double bright = 2 * Rows.total(image) / image.length;
    int[] head = IntStream.range(0, image.length).filter(i -> image[i] > bright).toArray();
    assertTrue(
        StructuralFiles.spread(head, i -> topup[i] - found[i])
            < 0.45 * StructuralFiles.spread(head, i -> topup[i]));
  }
}
