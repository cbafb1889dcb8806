package org.epiunwarp.format.nifti;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import net.imglib2.parallel.Parallelization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelGzipTest {
  private static byte[] pack(byte[] bytes, int threads, int piece) {
    return Parallelization.runWithNumThreads(
        threads,
        () -> {
          ByteArrayOutputStream packed = new ByteArrayOutputStream();
          try (OutputStream out = new ParallelGzip(packed, false)) {
            for (int at = 0; at < bytes.length; at += piece) {
              out.write(bytes, at, Math.min(piece, bytes.length - at));
            }
          }
          return packed.toByteArray();
        });
  }

  private static byte[] noise(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 9, 65_531, 65_532, 65_533, 65_532 * 32, 4_500_001})
  void writesOneMemberWhateverTheThreadsAndPieces(int length) throws Exception {
    byte[] bytes = noise(length);
    Arrays.fill(bytes, length / 3, length * 2 / 3, (byte) 0);
    byte[] packed = pack(bytes, 1, 1 << 30);
    assertArrayEquals(packed, pack(bytes, 3, 9973));
    assertArrayEquals(bytes, new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes());
    Inflater member = new Inflater(true);
    member.setInput(packed, 10, packed.length - 10);
    assertEquals(length, member.inflate(new byte[length + 1]));
    assertTrue(member.finished());
    assertEquals(8, member.getRemaining());
  }

  @Test
  void compressesBackgroundsAndStoresNoise() {
    assertTrue(pack(new byte[1_000_000], 2, 4096).length < 10_000);
    assertEquals(1_000_000, pack(noise(1_000_000), 2, 4096).length, 200);
  }
}
