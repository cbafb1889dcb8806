package org.epiunwarp.format.nifti;

import static org.epiunwarp.Refusals.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.RandomScans;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NiftiRefusalTest {
  @TempDir Path folder;

  private void assertUnusable(byte[] bytes, String cause) throws IOException {
    Path file = Files.write(folder.resolve("bad.nii.gz"), bytes);
    assertRefused(() -> Images.open(file), "bad.nii.gz", cause);
  }

  @ParameterizedTest
  @CsvSource({
    "70,32,complex",
    "70,128,RGB",
    "70,1536,128-bit",
    "70,77,data type 77",
    "68,3001,CIFTI",
    "40,9,9 dimensions",
    "42,0,0 x 3 x 4",
    "44,-5,2 x -5 x 4",
    "46,5,incomplete"
  })
  void namesWhatIsWrongWithAHeader(int offset, short value, String cause) throws IOException {
    assertUnusable(NiftiBytes.plain().putShort(offset, value).array(), cause);
  }

  @Test
  void refusesAbsurdSizesBeforeAllocating() throws IOException {
    ByteBuffer file = NiftiBytes.plain().putShort(42, (short) 30000).putShort(44, (short) 30000);
    assertUnusable(file.array(), "30000 x 30000");
    assertUnusable(NiftiBytes.gzip(file.putShort(46, (short) 1).array()), "incomplete");
    assertUnusable(
        NiftiBytes.version2(ByteOrder.BIG_ENDIAN).putLong(24, 1L << 62).array(),
        "4611686018427387904");
  }

  @Test
  void refusesVectorsAndFiveDimensions() throws IOException {
    ByteBuffer file =
        NiftiBytes.plain().putShort(40, (short) 5).putShort(48, (short) 2).putShort(50, (short) 3);
    assertUnusable(file.array(), "[2, 3, 4, 2, 3]");
    assertUnusable(file.putShort(68, (short) 1007).array(), "vectors");
  }

  @ParameterizedTest
  @CsvSource({
    "'',empty",
    "' <!DOCTYPE html>',web page",
    "'{}',JSON",
    "version https://git-lfs.x,git lfs pull",
    "hello there,not a NIfTI"
  })
  void saysWhatAnotherKindOfFileIs(String text, String cause) throws IOException {
    assertUnusable(text.getBytes(StandardCharsets.UTF_8), cause);
    assertUnusable(NiftiBytes.gzip(text.getBytes(StandardCharsets.UTF_8)), cause);
  }

  @Test
  void recognisesDicomAndDoubleCompression() throws IOException {
    assertUnusable(("\0".repeat(128) + "DICM").getBytes(StandardCharsets.UTF_8), "dcm2niix");
    assertUnusable(NiftiBytes.gzip(NiftiBytes.gzip(NiftiBytes.plain().array())), "Unpack");
  }

  @Test
  void refusesAFileCutAnywhere() throws IOException {
    byte[] plain = NiftiBytes.plain().array();
    for (byte[] whole : List.of(plain, NiftiBytes.gzip(plain))) {
      for (int length = 4; length < whole.length; length++) {
        assertUnusable(Arrays.copyOf(whole, length), "incomplete");
      }
    }
  }

  @Test
  void noticesACutOffSeriesOnOpeningAndAChangedVoxelOnReading() throws IOException {
    Path file = folder.resolve("series.nii.gz");
    Geometry geometry = Geometry.unoriented(new int[] {40, 40, 20}, new double[] {1, 1, 1});
    try (SeriesWriter writer = Images.create(file, geometry, 2, 0)) {
      writer.write(RandomScans.noise(new Random(1), geometry.voxels()));
      writer.write(RandomScans.noise(new Random(2), geometry.voxels()));
    }
    byte[] bytes = Files.readAllBytes(file);
    assertUnusable(Arrays.copyOf(bytes, bytes.length - 999), "incomplete");
    bytes[5000] ^= 1;
    Series series = Images.open(Files.write(file, bytes));
    assertRefused(() -> NiftiBytes.readAll(series), "series.nii.gz", "damaged");
  }

  @Test
  void explainsWhatIsNoFile() throws IOException {
    assertRefused(() -> Images.open(folder.resolve("gone.nii")), "gone.nii", "no such file");
    assertRefused(() -> Images.open(folder), "folder");
    Path link = Files.createSymbolicLink(folder.resolve("link.nii"), folder.resolve("gone.nii"));
    assertRefused(() -> Images.open(link), "link.nii", "link to a file that is not there");
  }
}
