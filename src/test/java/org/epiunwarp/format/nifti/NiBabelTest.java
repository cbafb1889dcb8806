package org.epiunwarp.format.nifti;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.RandomScans;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares with NiBabel, where the system's Python has it. */
class NiBabelTest {
  private static final Path FORMATS = Path.of("../shared/data/formats");
  private static final String DUMP =
      """
      import sys, nibabel, numpy
      for name, dump in zip(sys.argv[1::2], sys.argv[2::2]):
          image = nibabel.load(name)
          parts = image.affine[:3].ravel(), image.get_qform()[:3].ravel(), image.get_fdata().ravel('F')
          numpy.concatenate(parts).astype('>f4').tofile(dump)
      """;

  @TempDir Path folder;

  private static boolean python(List<String> args) throws InterruptedException {
    try {
      List<String> command = new ArrayList<>(List.of("/usr/bin/python3", "-c"));
      command.addAll(args);
      return new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException noPython) {
      return false;
    }
  }

  private void assertSameAsNiBabel(List<Path> files) throws Exception {
    assumeTrue(python(List.of("import nibabel")), "NiBabel is not installed");
    List<String> args = new ArrayList<>(List.of(DUMP));
    files.forEach(
        file ->
            args.addAll(
                List.of(file.toString(), folder.resolve(file.getFileName() + ".dump").toString())));
    assertTrue(python(args), "NiBabel could not read " + files);
    for (Path file : files) {
      var theirs =
          ByteBuffer.wrap(Files.readAllBytes(folder.resolve(file.getFileName() + ".dump")))
              .asFloatBuffer();
      Series ours = Images.open(file);
      double[] qform = NiftiBytes.numbers(ours.geometry().qform);
      double[] affine = NiftiBytes.numbers(ours.geometry().affine());
      for (int i = 0; i < 12; i++) {
        assertEquals(theirs.get(i), affine[i], 1e-4, file.toString());
        assertTrue(
            ours.geometry().qformCode == 0 || Math.abs(theirs.get(12 + i) - qform[i]) < 1e-3,
            file.toString());
      }
      float[] values = new float[theirs.capacity() - 24];
      theirs.get(24, values);
      assertArrayEquals(values, NiftiBytes.readAll(ours), 1e-3f, file.toString());
    }
  }

  @Test
  void readsItsTestFilesAsItDoes() throws Exception {
    assumeTrue(Files.isDirectory(FORMATS), FORMATS + " is absent");
    assertRefused(() -> Images.open(FORMATS.resolve("row_major.dconn.nii")), "CIFTI");
    try (Stream<Path> files = Files.list(FORMATS)) {
      List<Path> images =
          files
              .filter(
                  file -> file.toString().contains(".nii") && !file.toString().contains("dconn"))
              .toList();
      assertFalse(images.isEmpty());
      assertSameAsNiBabel(images);
    }
  }

  @Test
  void itReadsWhatWeWrite() throws Exception {
    Random random = new Random(3);
    List<Path> files =
        List.of(folder.resolve("a.nii"), folder.resolve("b.nii.gz"), folder.resolve("c.nii.gz"));
    for (Path file : files) {
      Geometry geometry = Geometry.of(new int[] {41, 37, 29}, RandomScans.oblique(random));
      try (SeriesWriter writer = Images.create(file, geometry, 2, 1)) {
        writer.write(RandomScans.noise(random, geometry.voxels()));
        writer.write(new float[geometry.voxels()]);
      }
    }
    assertSameAsNiBabel(files);
  }
}
