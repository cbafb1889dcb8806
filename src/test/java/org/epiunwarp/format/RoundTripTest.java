package org.epiunwarp.format;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.epiunwarp.format.nifti.NiftiBytes;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.RandomScans;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
  @TempDir Path folder;

  @Test
  void whatIsWrittenIsRead() {
    Random random = new Random(1);
    for (int run = 0; run < 90; run++) {
      Geometry geometry =
          Geometry.of(random.ints(3, 1, run < 6 ? 70 : 9).toArray(), RandomScans.oblique(random));
      int volumes = random.nextInt(1, 4);
      float[] values = RandomScans.noise(random, volumes * geometry.voxels());
      Arrays.fill(values, 0, random.nextInt(values.length), 0);
      values[0] = Float.NaN;
      Path file = folder.resolve(run + List.of(".nii", ".nii.gz", ".tif").get(run % 3));
      try (SeriesWriter writer = Images.create(file, geometry, volumes, 0.75)) {
        for (int start = 0; start < values.length; start += geometry.voxels()) {
          writer.write(Arrays.copyOfRange(values, start, start + geometry.voxels()));
        }
      }
      Series read = Images.open(file);
      assertArrayEquals(geometry.size(), read.geometry().size(), file.toString());
      assertArrayEquals(values, NiftiBytes.readAll(read), file.toString());
      assertEquals(0.75, volumes > 1 ? read.repetitionTime() : 0.75, file.toString());
      assertEquals(geometry.spacing()[1], read.geometry().spacing()[1], 1e-4, file.toString());
      if (!ImageNames.isTiff(file)) {
        assertArrayEquals(
            NiftiBytes.numbers(geometry.affine()), NiftiBytes.numbers(read.geometry().sform), 1e-4);
        assertArrayEquals(
            NiftiBytes.numbers(geometry.affine()), NiftiBytes.numbers(read.geometry().qform), 1e-3);
      }
    }
  }

  @Test
  void labelsAreStoredAsIntegers() throws IOException {
    Path file = folder.resolve("labels.nii");
    try (SeriesWriter writer =
        Images.createLabels(
            file, Geometry.of(new int[] {3, 1, 1}, Affine.scaling(1, 1, 1)), 1, 0, Header.EMPTY)) {
      writer.write(new float[] {0, 70000, -3});
    }
    assertEquals(8, Files.readAllBytes(file)[70]);
    assertArrayEquals(new float[] {0, 70000, -3}, Images.open(file).firstVolume());
  }

  @ParameterizedTest
  @ValueSource(strings = {"short.nii.gz", "short.tif"})
  void aWriterRefusesToFinishShort(String name) {
    SeriesWriter writer =
        Images.create(
            folder.resolve(name), Geometry.of(new int[] {2, 2, 2}, Affine.scaling(1, 1, 1)), 2, 0);
    writer.write(new float[8]);
    assertThrows(IllegalStateException.class, writer::close);
  }

  @Test
  void anOutputNeedsAKnownExtension() {
    assertRefused(() -> Images.checkOutputName(Path.of("out.mgz")), "out.mgz", ".nii.gz");
  }
}
