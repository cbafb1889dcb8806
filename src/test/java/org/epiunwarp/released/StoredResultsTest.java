package org.epiunwarp.released;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.PairFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a released version stored keeps its meaning. See test-data/README.md. */
class StoredResultsTest {
  private static final Path DATA = Path.of("test-data");

  @TempDir Path folder;

  /**
   * Ramps show where a voxel is taken from, whatever the interpolation. Each source is that of the
   * formula in docs/series.md, worked out with SciPy.
   */
  @ParameterizedTest
  @CsvSource({
    "results-v1,      second, 10, 22,  4, 10.09, 21.42,  4.45",
    "results-v1,      second,  5, 11,  4,  5.50, 12.08,  3.83",
    "results-v1,      second, 18,  8,  4, 18.60,  9.10,  4.07",
    "results-v1,      second,  5, 24, 11,  4.83, 24.19, 11.38",
    "results-v1-four, third,   6, 11,  5,  4.27, 11.07,  5.01",
    "results-v1-four, third,  17,  8,  7, 15.73,  8.00,  7.02",
    "results-v1-four, fourth,  6, 11,  5,  8.01, 12.28,  3.85",
    "results-v1-four, fourth, 17,  8,  7, 18.65,  9.88,  5.98"
  })
  void aResultsFolderTakesEachVoxelFromWhereItDid(ArgumentsAccessor row) throws IOException {
    int[] strides = {1, 24, 24 * 32};
    int voxel = IntStream.range(0, 3).map(a -> strides[a] * row.getInteger(2 + a)).sum();
    float[] ramp = Rows.filled(PairFiles.GEOMETRY.voxels(), 1);
    float modulation = applied(ramp, row.getString(0), row.getString(1))[voxel];
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < ramp.length; i++) {
        ramp[i] = (i / strides[axis]) % PairFiles.GEOMETRY.size(axis);
      }
      assertEquals(
          row.getDouble(5 + axis),
          applied(ramp, row.getString(0), row.getString(1))[voxel] / modulation,
          0.1);
    }
  }

  private float[] applied(float[] volume, String results, String role) throws IOException {
    Path out = folder.resolve("applied.nii");
    Path image = new PairFiles(folder).image("ramp.nii", volume);
    Invocation.of(
            "apply",
            image,
            "--field",
            DATA.resolve(results),
            "--as",
            role,
            "--out",
            out,
            "--overwrite")
        .ends(0);
    return Images.open(out).firstVolume();
  }

  @Test
  void aFoldersOutputIsTakenUpWithoutLeaveAndItsFieldStillApplies() throws IOException {
    Path stored = DATA.resolve("folder-v1");
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(stored.relativize(file).toString()));
      }
    }
    Path out = folder.resolve("out");
    Path applied = folder.resolve("applied.nii");
    float[] then = Images.open(out.resolve("se_PA_corrected.nii.gz")).firstVolume();
    Invocation.of(
            "apply",
            folder.resolve("scans/se_PA.nii.gz"),
            "--field",
            out.resolve("fields/se_AP"),
            "--out",
            applied)
        .ends(0);
    assertArrayEquals(then, Images.open(applied).firstVolume(), 0.01f);

    // As a run that was killed leaves it.
    Files.delete(out.resolve("se_PA_corrected.json"));
    Files.delete(out.resolve("index.html"));
    Invocation.of("folder", folder.resolve("scans"), "--out", out).ends(0, "2 series corrected");
    try (Stream<Path> files = Files.walk(stored)) {
      files.forEach(
          file ->
              assertTrue(
                  Files.exists(folder.resolve(stored.relativize(file).toString())),
                  file.toString()));
    }
    Invocation.of("folder", folder.resolve("scans"), "--out", out).ends(0, "up to date");
  }

  /** Each field is a ramp along i: 2 Hz, or 0.1 voxels, for each voxel. */
  @ParameterizedTest
  @ValueSource(strings = {"results-v2-map", "results-v2-structural"})
  void aFolderOfTheSecondFormatDisplacesAsItsFieldSays(String results) throws IOException {
    float[] ramp = new float[PairFiles.GEOMETRY.voxels()];
    IntStream.range(0, ramp.length).forEach(i -> ramp[i] = i / 24 % 32);
    Files.writeString(
        folder.resolve("ramp.json"),
        "{\"PhaseEncodingDirection\": \"j-\", \"TotalReadoutTime\": 0.05}");
    assertEquals(16 - 0.1 * 15, applied(ramp, results, "first")[15 + 24 * (16 + 32 * 5)], 0.01);
  }
}
