package org.epiunwarp.job.correct;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ItkWarpTest {
  private static final Geometry GEOMETRY = PairFiles.GEOMETRY;

  @TempDir Path folder;

  /** Each voxel's own position along one of ITK's axes. */
  private static float[] coordinate(int component) {
    float[] lps = new float[GEOMETRY.voxels()];
    for (int i = 0; i < lps.length; i++) {
      int row = i / 24;
      lps[i] =
          (float) GEOMETRY.affine().apply(i % 24, row % 32, row / 32)[component]
              * (component < 2 ? -1 : 1);
    }
    return lps;
  }

  @Test
  void pointsToWhereTheWarpTakesEachVoxelFrom() throws IOException {
    float[] displacement = new float[GEOMETRY.voxels()];
    Arrays.fill(displacement, 1.3f);
    RigidMotion motion = RigidMotion.ofDegrees(new double[] {2, -3, 4}, new double[] {2, 0, -1});
    Path file = folder.resolve("warp.nii");
    Acquisition acquisition =
        new Acquisition(
                List.of(new PhaseEncoding(1, 1), new PhaseEncoding(1, -1)), false, 0.05, 0.04)
            .with(List.of(RigidMotion.NONE, motion), new double[2]);
    ItkWarp.write(
        file,
        new Field("field", GEOMETRY, displacement, acquisition, () -> null),
        acquisition,
        1,
        GEOMETRY);

    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    assertArrayEquals(
        new int[] {5, 24, 32, 16, 1, 3},
        IntStream.range(0, 6).map(d -> bytes.getShort(40 + 2 * d)).toArray());
    assertEquals(1007, bytes.getShort(68));
    Resampler warp = Resampler.of(GEOMETRY.layout(1), displacement, -0.8, motion);
    for (int component = 0; component < 3; component++) {
      float[] position = coordinate(component);
      float[] source = warp.apply(position);
      for (int voxel : new int[] {6 + 24 * (9 + 32 * 5), 17 + 24 * (22 + 32 * 10)}) {
        assertEquals(
            source[voxel] - position[voxel],
            bytes.getFloat(352 + 4 * (component * position.length + voxel)),
            0.1);
      }
    }
  }
}
