package org.epiunwarp.format.nifti;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NiftiReadingTest {
  @TempDir Path folder;

  private Series open(String name, byte[] bytes) throws IOException {
    return Images.open(Files.write(folder.resolve(name), bytes));
  }

  private Series open(ByteBuffer file) throws IOException {
    return open("scan.nii", file.array());
  }

  @ParameterizedTest
  @CsvSource({
    "2,1,255",
    "256,1,-1",
    "4,2,-1",
    "512,2,65535",
    "8,4,-1",
    "768,4,4294967295",
    "1024,8,-1",
    "1280,8,18446744073709551615"
  })
  void readsEachIntegerTypeInEitherByteOrder(int code, int bytes, float allBitsSet)
      throws IOException {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      ByteBuffer file = NiftiBytes.version1(order, code, bytes);
      Arrays.fill(file.array(), 352, 352 + bytes, (byte) -1);
      file.put(352 + bytes + (order == ByteOrder.BIG_ENDIAN ? bytes - 1 : 0), (byte) 7);
      assertArrayEquals(new float[] {allBitsSet, 7, 0}, Arrays.copyOf(open(file).firstVolume(), 3));
    }
  }

  @Test
  void appliesTheSlopeUnlessItIsZeroOrNaN() throws IOException {
    ByteBuffer file =
        NiftiBytes.version1(ByteOrder.BIG_ENDIAN, 64, 8).putDouble(352, 1.5).putFloat(116, 10);
    assertEquals(13, open(file.putFloat(112, 2)).firstVolume()[0]);
    assertEquals(1.5, open(file.putFloat(112, 0)).firstVolume()[0]);
    assertEquals(1.5, open(file.putFloat(112, Float.NaN)).firstVolume()[0]);
    assertEquals(6, open(NiftiBytes.plain().putFloat(112, 2)).firstVolume()[3]);
  }

  @Test
  void readsVersion2() throws IOException {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      Series series = open(NiftiBytes.version2(order));
      assertArrayEquals(NiftiBytes.ramp(), series.firstVolume());
      assertEquals("2 x 3 x 4 voxels of 2 x 3 x 4 mm", series.geometry().toString());
    }
  }

  @Test
  void recognisesGzipByContent() throws IOException {
    byte[] plain = NiftiBytes.plain().array();
    assertArrayEquals(NiftiBytes.ramp(), open("packed.nii", NiftiBytes.gzip(plain)).firstVolume());
    assertArrayEquals(NiftiBytes.ramp(), open("UNPACKED (1).NII.GZ", plain).firstVolume());
  }

  @Test
  void readsGzipInSeveralMembersAndWithPadding() throws IOException {
    byte[] plain = NiftiBytes.plain().array();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(NiftiBytes.gzip(Arrays.copyOf(plain, 400)));
    file.write(NiftiBytes.gzip(Arrays.copyOfRange(plain, 400, plain.length)));
    file.write(new byte[100]);
    assertArrayEquals(NiftiBytes.ramp(), open("scan.nii.gz", file.toByteArray()).firstVolume());
  }

  @Test
  void passesOverExtensionsAndRepairsAZeroOffset() throws IOException {
    ByteBuffer plain = NiftiBytes.plain();
    assertArrayEquals(NiftiBytes.ramp(), open(plain.putFloat(108, 0)).firstVolume());
    ByteBuffer extended = ByteBuffer.allocate(plain.capacity() + 32).order(plain.order());
    extended.put(0, plain.array(), 0, 352).put(384, plain.array(), 352, 96).putFloat(108, 384);
    assertArrayEquals(NiftiBytes.ramp(), open(extended).firstVolume());
  }

  @ParameterizedTest
  @CsvSource({
    "a.hdr,a.img,ni1",
    "A.HDR,A.IMG,ni1",
    "a.hdr.gz,a.img.gz,ni1",
    "analyze.hdr,analyze.img,''"
  })
  void readsAPairByEitherName(String header, String data, String magic) throws IOException {
    ByteBuffer file =
        NiftiBytes.plain()
            .putFloat(108, 0)
            .putInt(344, 0)
            .put(344, magic.getBytes(StandardCharsets.US_ASCII));
    Path headerFile = Files.write(folder.resolve(header), Arrays.copyOf(file.array(), 348));
    assertRefused(() -> Images.open(headerFile), header, ".img beside it");
    assertArrayEquals(
        NiftiBytes.ramp(), open(data, Arrays.copyOfRange(file.array(), 352, 448)).firstVolume());
    assertArrayEquals(NiftiBytes.ramp(), Images.open(headerFile).firstVolume());
  }

  @Test
  void prefersAUsableSformToTheQformToTheVoxelSize() throws IOException {
    ByteBuffer file = NiftiBytes.plain();
    assertFalse(open(file).geometry().isOriented());
    assertAffine(file, -2, 0, 0, 1, 0, 3, 0, -3, 0, 0, 4, -6);
    // A quarter turn about z, and a reflection.
    file.putShort(252, (short) 1)
        .putFloat(264, (float) Math.sqrt(0.5))
        .putFloat(268, 9)
        .putFloat(76, -1);
    assertAffine(file, 0, -3, 0, 9, 2, 0, 0, 0, 0, 0, -4, 0);
    assertAffine(file.putShort(254, (short) 2), 0, -3, 0, 9, 2, 0, 0, 0, 0, 0, -4, 0);
    assertAffine(
        file.putFloat(280, 5).putFloat(300, 6).putFloat(320, 7),
        5,
        0,
        0,
        0,
        0,
        6,
        0,
        0,
        0,
        0,
        7,
        0);
  }

  private void assertAffine(ByteBuffer file, double... expected) throws IOException {
    assertArrayEquals(expected, NiftiBytes.numbers(open(file).geometry().affine()), 1e-5);
  }

  @ParameterizedTest
  @CsvSource({"1,2000", "2,2", "3,0.002", "0,2"})
  void givesMillimetresAndWritesTheInputsUnit(byte unit, double mm) throws IOException {
    Geometry geometry = open(NiftiBytes.plain().put(123, unit)).geometry();
    assertEquals(mm, geometry.spacing()[0], 1e-9);
    Path copy = folder.resolve("copy.nii");
    Images.write(copy, geometry, NiftiBytes.ramp());
    ByteBuffer written = ByteBuffer.wrap(Files.readAllBytes(copy)).order(ByteOrder.LITTLE_ENDIAN);
    assertEquals(unit, written.get(123) & 7);
    assertEquals(2, written.getFloat(80));
  }

  @Test
  void aFourthDimensionOfZeroMeansOneVolume() throws IOException {
    Series series = open(NiftiBytes.plain().putShort(40, (short) 4).putShort(48, (short) 0));
    assertArrayEquals(NiftiBytes.ramp(), NiftiBytes.readAll(series));
  }

  @ParameterizedTest
  @ValueSource(shorts = {4, 5})
  void findsVolumesAlongTheFourthOrFifthDimension(short rank) throws IOException {
    ByteBuffer file =
        NiftiBytes.plain().putShort(40, rank).putShort(46, (short) 2).putShort(48, (short) 1);
    Series series =
        open(file.putShort(40 + 2 * rank, (short) 2).putFloat(92, 1500).put(123, (byte) 16));
    assertEquals(2, series.volumes());
    assertEquals(1.5, series.repetitionTime());
    assertArrayEquals(NiftiBytes.ramp(), NiftiBytes.readAll(series));
  }
}
