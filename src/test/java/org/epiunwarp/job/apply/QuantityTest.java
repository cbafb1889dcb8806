package org.epiunwarp.job.apply;

import static org.epiunwarp.job.PairFiles.GEOMETRY;
import static org.epiunwarp.job.PairFiles.SCANS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.PairFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantityTest {
  @TempDir Path folder;
  private PairFiles files;

  @BeforeEach
  void estimateTheField() throws IOException {
    files = new PairFiles(folder);
    Invocation.of("correct", files.up, files.down, "--out", files.out).ends(0);
  }

  private float[] applied(Path map, String said, String... flags) {
    Path out = folder.resolve("moved.nii");
    Invocation.of(
            Stream.concat(
                    Stream.of(
                        "apply",
                        map,
                        "--field",
                        files.out,
                        "--as",
                        "first",
                        "--overwrite",
                        "--out",
                        out),
                    Stream.of(flags))
                .toArray())
        .ends(0, said);
    return Images.open(out).firstVolume();
  }

  private static float[] constant(double value) {
    float[] map = new float[GEOMETRY.voxels()];
    Arrays.fill(map, (float) value);
    return map;
  }

  @ParameterizedTest
  @ValueSource(doubles = {886, 8.86e-4, -3, 0})
  void aUniformMapStaysUniformInAnyUnit(double value) {
    assertArrayEquals(
        constant(value),
        applied(files.image("map.nii", constant(value)), "", "--quantitative"),
        (float) Math.abs(value) * 1e-4f);
  }

  @Test
  void eachVoxelGetsTheValueOfWhereItWasRecorded() {
    float[] rows = new float[GEOMETRY.voxels()];
    IntStream.range(0, rows.length).forEach(i -> rows[i] = i / 24 % 32);
    float[] moved = applied(files.image("rows.nii", rows), "", "--quantitative");
    float[] shift = Images.open(files.out.resolve("displacement.nii.gz")).firstVolume();
    for (int i = 0; i < rows.length; i++) {
      if (SCANS.mask[i] > 0 && Math.abs(rows[i] + shift[i] - 15.5) < 13) {
        assertEquals(rows[i] + shift[i], moved[i], 0.2);
      }
    }
  }

  @Test
  void aHeaderOrANameDeclaresItAndTheUserMayDenyThat() throws IOException {
    Path map = files.image("map.nii", constant(886));
    files.text("map.json", "{\"ImageType\": [\"DERIVED\", \"DIFFUSION\", \"ADC\"]}");
    assertArrayEquals(constant(886), applied(map, "moved and not scaled"), 0.1f);
    float[] scaled = applied(map, "", "--no-quantitative");
    assertTrue(IntStream.range(0, scaled.length).anyMatch(i -> scaled[i] > 1100));
    files.text("map.json", "{\"ImageType\": [\"DERIVED\", \"DIFFUSION\", \"TRACEW\"]}");
    assertArrayEquals(scaled, applied(map, "say so with --quantitative"));
    assertArrayEquals(
        constant(886), applied(files.image("sub-1_T2map.nii", constant(886)), "not scaled"), 0.1f);
  }
}
