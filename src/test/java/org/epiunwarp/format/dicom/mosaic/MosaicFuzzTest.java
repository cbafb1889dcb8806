package org.epiunwarp.format.dicom.mosaic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import ij.ImagePlus;
import ij.process.ShortProcessor;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.image.DicomStack;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Sidecar;
import org.junit.jupiter.api.Test;

/** Seeded mutation of a mosaic's two headers. Run it for longer with {@code -Dfuzz.runs=200000}. */
class MosaicFuzzTest {
  private static final String TAGS =
      """
      0008,0008  Image Type: ORIGINAL\\MOSAIC
      0018,0080  Repetition Time: 2000
      0018,0088  Spacing Between Slices: 3
      0018,1312  In-plane Phase Encoding Direction: COL
      0019,100A  ---: 7
      0019,100C  ---: 0
      0020,0032  Image Position (Patient): -10\\-20\\5
      0020,0037  Image Orientation (Patient): 1\\0\\0\\0\\1\\0
      """;
  private static final String[] WORDS = {
    "", "\n", ":", "\\", ">", "-", "0", "9", "e308", "999999999", ".", "x"
  };
  private static final int[] INTEGERS = {
    0, -1, 1, 77, 1 << 20, Integer.MAX_VALUE, Integer.MIN_VALUE
  };

  private static byte[] siemensHeader() {
    Map<String, List<String>> entries = new TreeMap<>();
    entries.put("NumberOfImagesInMosaic", List.of("7"));
    entries.put("PhaseEncodingDirectionPositive", List.of("0"));
    entries.put("BandwidthPerPixelPhaseEncode", List.of("20.0"));
    entries.put("SliceNormalVector", List.of("0", "0", "1"));
    ByteBuffer bytes = ByteBuffer.allocate(600).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("SV10\4\3\2\1".getBytes(StandardCharsets.US_ASCII)).putInt(entries.size()).putInt(77);
    entries.forEach(
        (name, items) -> {
          bytes.put(Arrays.copyOf(name.getBytes(StandardCharsets.US_ASCII), 76));
          bytes.putInt(items.size()).putInt(77);
          for (String item : items) {
            bytes.putInt(5).putInt(5).putInt(77).putInt(5);
            bytes.put(Arrays.copyOf(item.getBytes(StandardCharsets.US_ASCII), 8));
          }
        });
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private static String read(String tags, byte[] siemens) {
    ImagePlus image = new ImagePlus("mosaic", new ShortProcessor(12, 15));
    PlaneHeader header =
        new PlaneHeader(
            new DicomTags(tags + "0028,0010  Rows: 15\n0028,0011  Columns: 12"),
            new SiemensHeader(siemens));
    ImageSeries scan =
        ImageSeries.of(
            DicomStack.scansIn(image, List.of(header), 0, InputException::new).get(0),
            0,
            Fixtures.SILENT);
    scan.firstVolume();
    Geometry geometry = scan.geometry();
    Sidecar sidecar = scan.metadata.sidecar;
    ReadoutTime readout = sidecar.readoutTime(geometry.size(1));
    return geometry
        + ", "
        + sidecar.phaseEncoding(geometry)
        + ", "
        + (readout == null ? null : readout.seconds);
  }

  @Test
  void theUndamagedHeadersAreRead() {
    assertEquals("4 x 5 x 7 voxels of 1 x 1 x 3 mm, j-, 0.04", read(TAGS, siemensHeader()));
    assertEquals("4 x 5 x 7 voxels of 1 x 1 x 3 mm, j, null", read(TAGS, new byte[0]));
  }

  @Test
  void damagedHeadersAreReadOrRefused() {
    int runs = Integer.getInteger("fuzz.runs", 2000);
    int refused = 0;
    for (int seed = 0; seed < runs; seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      StringBuilder tags = new StringBuilder(TAGS);
      ByteBuffer siemens = ByteBuffer.wrap(siemensHeader()).order(ByteOrder.LITTLE_ENDIAN);
      for (int edit = random.nextInt(8); edit >= 0; edit--) {
        int at = random.nextInt(tags.length());
        tags.replace(at, at + random.nextInt(3), WORDS[random.nextInt(WORDS.length)]);
        siemens.putInt(
            4 * random.nextInt(siemens.limit() / 4), INTEGERS[random.nextInt(INTEGERS.length)]);
        siemens.put(random.nextInt(siemens.limit()), (byte) ('0' + random.nextInt(10)));
      }
      int length = random.nextInt(4) == 0 ? random.nextInt(siemens.limit()) : siemens.limit();
      try {
        read(tags.toString(), Arrays.copyOf(siemens.array(), length));
      } catch (InputException expected) {
        refused++;
      } catch (RuntimeException e) {
        fail("Seed " + seed, e);
      }
    }
    assertTrue(refused > 0 && refused < runs, refused + " were refused");
  }
}
