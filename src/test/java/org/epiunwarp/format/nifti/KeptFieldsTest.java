package org.epiunwarp.format.nifti;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The offsets are the standard's, not those of the code under test. */
class KeptFieldsTest {
  @TempDir Path folder;

  private static ByteBuffer described(ByteOrder order) {
    ByteBuffer file = ByteBuffer.allocate(400 + 4 * NiftiBytes.VOXELS).order(order);
    file.put(0, NiftiBytes.version1(order, 16, 4).array(), 0, 352);
    file.put(39, (byte) (1 | 2 << 2 | 3 << 4)).putShort(40, (short) 4).putShort(48, (short) 1);
    file.putShort(68, (short) 1002).putShort(74, (short) 1).putShort(120, (short) 3);
    // Millimetres and milliseconds.
    file.put(122, (byte) 3).put(123, (byte) (2 | 16)).putFloat(132, 50).putFloat(136, 1500);
    file.put(148, "TE=30;Gr\u00fcn".getBytes(ISO_8859_1)).put(328, "atlas".getBytes(ISO_8859_1));
    file.putFloat(108, 400).put(348, (byte) 1);
    file.putInt(352, 16).putInt(356, 6).put(360, "one".getBytes(ISO_8859_1));
    file.putInt(368, 32).putInt(372, 4).put(376, "<two/>".getBytes(ISO_8859_1));
    file.position(400).asFloatBuffer().put(NiftiBytes.ramp());
    return file;
  }

  private Series open(ByteBuffer file) throws IOException {
    return Images.open(Files.write(folder.resolve("in.nii.gz"), NiftiBytes.gzip(file.array())));
  }

  private ByteBuffer rewritten(Series series) throws IOException {
    Path out = folder.resolve("out.nii");
    try (SeriesWriter writer = new CorrectedSeries(Scan.of(series)).create(out, null)) {
      writer.write(series.firstVolume());
    }
    assertArrayEquals(series.firstVolume(), Images.open(out).firstVolume());
    return ByteBuffer.wrap(Files.readAllBytes(out)).order(ByteOrder.LITTLE_ENDIAN);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anOutputKeepsWhatItsSourceSays(boolean bigEndian) throws IOException {
    ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    ByteBuffer out = rewritten(open(described(order)));
    ByteBuffer expected = described(ByteOrder.LITTLE_ENDIAN);
    int[][] kept = {{39, 11}, {68, 2}, {74, 2}, {108, 4}, {120, 3}, {148, 80}, {328, 72}};
    for (int[] range : kept) {
      assertEquals(expected.slice(range[0], range[1]), out.slice(range[0], range[1]));
    }
    assertEquals(2 | 8, out.get(123));
    assertEquals(0.05f, out.getFloat(132));
    assertEquals(1.5f, out.getFloat(136));
  }

  @Test
  void aDamagedExtensionCostsOnlyItself() throws IOException {
    ByteBuffer out = rewritten(open(described(ByteOrder.LITTLE_ENDIAN).putInt(368, 1 << 30)));
    assertEquals(368, out.getFloat(108));
    assertEquals('o', out.get(360));
  }

  @Test
  void axesAndSliceOrderFollowAReorientation() throws IOException {
    ByteBuffer file = described(ByteOrder.LITTLE_ENDIAN).putShort(252, (short) 1);
    Series series = open(file);
    Affine swap = new Affine(0, 1, 0, 0, 1, 0, 0, 0, 0, 0, -1, 3);
    Geometry turned = Geometry.of(new int[] {3, 2, 4}, series.geometry().affine().after(swap));
    ByteBuffer out = rewritten(Reorientation.find(series.geometry(), turned).apply(series));
    assertEquals(2 | 1 << 2 | 3 << 4, out.get(39));
    assertEquals(4, out.get(122));
    assertEquals(0, out.getShort(74));
    assertEquals(2, out.getShort(120));
  }
}
