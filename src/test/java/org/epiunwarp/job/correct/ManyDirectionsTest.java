package org.epiunwarp.job.correct;

import static org.epiunwarp.job.PairFiles.PHANTOM;
import static org.epiunwarp.job.PairFiles.SCANS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.phantom.SimulatedPair;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManyDirectionsTest {
  private static final SimulatedPair ACROSS = PHANTOM.withAxis(0).withReadouts(0.04, 0.04).scan();

  private PairFiles files;
  private Path right;
  private Path left;

  @BeforeEach
  void writeScans(@TempDir Path folder) throws IOException {
    files = new PairFiles(folder);
    right = files.image("right.nii", ACROSS.first, ACROSS.first);
    left = files.image("left.nii", ACROSS.second);
    files.sidecar("right", "i", 0.04);
    files.sidecar("left", "i-", 0.04);
  }

  private float[] result(String name) {
    return Images.open(files.out.resolve(name)).firstVolume();
  }

  private static double error(float[] values, float[] truth) {
    return IntStream.range(0, truth.length)
        .filter(i -> SCANS.mask[i] > 0)
        .mapToDouble(i -> Math.abs(values[i] - truth[i]))
        .average()
        .orElseThrow();
  }

  @Test
  void fourScansInAnyOrderGiveOneFieldAndEachIsCorrected() throws IOException {
    Invocation.of("correct", files.up, right, files.down, left, "--out", files.out, "--itk-warps")
        .ends(0, "along j, j-, i, i-", "given third");
    assertTrue(
        error(result("third_corrected.nii.gz"), SCANS.object)
            < 0.5 * error(ACROSS.first, SCANS.object));
    assertTrue(
        error(result("fourth_corrected.nii.gz"), SCANS.object)
            < 0.5 * error(ACROSS.second, SCANS.object));
    assertEquals(
        "0 1 0 0.05\n0 -1 0 0.05\n-1 0 0 0.04\n1 0 0 0.04\n",
        Files.readString(files.out.resolve(ResultFiles.ACQPARAMS)));
    assertEquals("1 3 3 2 4\n", Files.readString(files.out.resolve(ResultFiles.INDEX)));
    assertTrue(Files.exists(files.out.resolve("fourth_warp_itk.nii.gz")));
    double ofFour = error(result(ResultFiles.FIELD), SCANS.fieldHz);
    Invocation.of("correct", files.up, files.down, "--out", files.out, "--overwrite").ends(0);
    assertTrue(ofFour < error(result(ResultFiles.FIELD), SCANS.fieldHz));
    assertFalse(Files.exists(files.out.resolve("third_corrected.nii.gz")));
  }

  @Test
  void theStoredResultsCorrectEachScanAsTheJobDid() throws IOException {
    Invocation.of("correct", files.up, files.down, right, left, "--out", files.out).ends(0);
    Path out = files.out.resolve("applied.nii");
    Invocation.of("apply", left, "--field", files.out, "--out", out).ends(0, "fourth scan");
    assertArrayEquals(result("fourth_corrected.nii.gz"), result("applied.nii"), 0.5f);
    Path bare = files.image("bare.nii", ACROSS.first);
    Invocation.of("apply", bare, "--field", files.out, "--as", "third", "--out", out, "--overwrite")
        .ends(0);
    assertArrayEquals(result("third_corrected.nii.gz"), result("applied.nii"), 0.5f);
    Invocation.of("apply", bare, "--field", files.out, "--as", "fifth", "--out", out, "--overwrite")
        .ends(2, "4 scans", "fourth");
  }

  @Test
  void aTableDividesOneFileIntoItsKindsOfRow() throws IOException {
    Path all =
        files.image("all.nii", SCANS.first, ACROSS.second, SCANS.second, ACROSS.first, SCANS.first);
    Path table =
        files.text("acqp.txt", "0 1 0 .05\n1 0 0 .04\n0 -1 0 .05\n-1 0 0 .04\n0 1 0 .05\n");
    Invocation.of("correct", all, "--acqparams", table, "--out", files.out).ends(0, "j, j-, i-, i");
    assertEquals("1 3 2 4 1\n", Files.readString(files.out.resolve(ResultFiles.INDEX)));
    assertEquals(
        "i-",
        Sidecars.read(files.out.resolve("third_corrected.json")).text("PhaseEncodingDirection"));
    assertTrue(
        error(result("third_corrected.nii.gz"), SCANS.object)
            < 0.5 * error(ACROSS.second, SCANS.object));
  }

  @Test
  void scansThatCannotShareAFieldAreRefused() throws IOException {
    Invocation.of("correct", files.up, right, left, "--out", files.out)
        .ends(2, "none runs against the first");
    Invocation.of("correct", files.up, files.down, files.up, "--out", files.out).ends(2, "twice");
    Invocation.of("study", files.up, files.down, left, "--out", files.out).ends(2, "one pair");
    files.text("left.json", "{\"PhaseEncodingAxis\": \"i\"}");
    Invocation.of("correct", files.up, files.down, left, "--out", files.out)
        .ends(2, "left.nii", "--acqparams");
  }
}
