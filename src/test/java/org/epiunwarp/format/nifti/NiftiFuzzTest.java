package org.epiunwarp.format.nifti;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded mutation of valid files. Run it for longer with {@code -Dfuzz.runs=200000}. */
class NiftiFuzzTest {
  private static final long[] EDGES = {
    0, 1, -1, 7, 348, 540, 32767, -32768, Integer.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE
  };
  private static final double[] REAL_EDGES = {
    Double.NaN, Double.POSITIVE_INFINITY, 3e38, -3e38, 1e-44, 1e300, 1e-300
  };

  @TempDir Path folder;

  @Test
  void everyFileIsReadOrRefused() throws IOException {
    int runs = Integer.getInteger("fuzz.runs", 2000);
    int read = 0;
    for (int seed = 0; seed < runs; seed++) {
      Path file = Files.write(folder.resolve("mutant.nii"), mutant(new Random(seed * 7919L)));
      read += assertDoesNotThrow(() -> copies(file), "seed " + seed) ? 1 : 0;
    }
    assertTrue(
        read > runs / 10 && read < runs * 9 / 10,
        "both outcomes should be common, but " + read + " were read");
  }

  /** Whatever is accepted must also be small, and must survive being written. */
  private boolean copies(Path file) throws IOException {
    Series series;
    try {
      series = Images.open(file);
      assertTrue((long) series.geometry().voxels() * series.volumes() <= 1032 * Files.size(file));
      NiftiBytes.readAll(series);
    } catch (InputException refusal) {
      assertTrue(refusal.getMessage().contains("mutant"), refusal.getMessage());
      return false;
    }
    Path copy = folder.resolve("copy.nii");
    Images.write(copy, series.geometry(), series.firstVolume());
    assertArrayEquals(series.firstVolume(), Images.open(copy).firstVolume());
    assertTrue(
        Objects.requireNonNull(Reorientation.find(series.geometry(), series.geometry()))
            .isIdentity());
    return true;
  }

  private static byte[] mutant(Random random) throws IOException {
    ByteBuffer file =
        random.nextBoolean()
            ? NiftiBytes.version2(ByteOrder.BIG_ENDIAN)
            : NiftiBytes.plain()
                .putShort(252, (short) 1)
                .putShort(254, (short) random.nextInt(2))
                .putFloat(280, 1)
                .putFloat(300, 1)
                .putFloat(320, 1);
    for (int edits = random.nextInt(1, 9); edits > 0; edits--) {
      int at = random.nextInt((random.nextBoolean() ? 128 : file.capacity()) - 8);
      long whole = EDGES[random.nextInt(EDGES.length)];
      double real = REAL_EDGES[random.nextInt(REAL_EDGES.length)];
      switch (random.nextInt(5)) {
        case 0 -> file.put(at, (byte) random.nextInt());
        case 1 -> file.putShort(at & -2, (short) whole);
        case 2 -> file.putLong(at & -8, whole);
        case 3 -> file.putFloat(at & -4, (float) real);
        default -> file.putDouble(at & -8, real);
      }
    }
    byte[] bytes = random.nextBoolean() ? NiftiBytes.gzip(file.array()) : file.array();
    if (random.nextInt(10) == 0) {
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
    }
    return random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(2 * bytes.length)) : bytes;
  }
}
