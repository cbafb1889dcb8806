package org.epiunwarp.format.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.epiunwarp.engine.grid.Parallel;

/**
 * One plain gzip member, made of independent blocks that are packed in parallel. The bytes written
 * depend only on the bytes given.
 *
 * <p>Deflate saves about a tenth of noisy floats, and takes longer over it than the whole
 * correction. So a block is compressed only when a sample of it shows that it will shrink. Noisy
 * short integers do shrink, but only by the frequencies of their bytes, and that coding alone is
 * quick.
 */
final class ParallelGzip extends OutputStream {
  private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};
  private static final byte[] EMPTY_FINAL_BLOCK = {3, 0};

  /** The most whole floats that a stored deflate block holds. */
  private static final int BLOCK_BYTES = 65_532;

  private static final int STORED_HEADER_BYTES = 5;
  private static final int BLOCKS_PER_BATCH = 32;

  /** A prime number of floats, so that the sample does not follow the image's rows. */
  private static final int PROBE_STRIDE = 61 * Float.BYTES;

  private static final double LEAST_PREDICTABLE_SHARE = 0.3;

  private final OutputStream out;
  private final boolean ofShorts;
  private final CRC32 checksum = new CRC32();
  private final List<Block> blocks = new ArrayList<>();
  private int pending;
  private int lengthModulo32Bits;

  ParallelGzip(OutputStream out, boolean ofShorts) throws IOException {
    this.ofShorts = ofShorts;
    this.out = out;
    out.write(HEADER);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    checksum.update(bytes, offset, length);
    lengthModulo32Bits += length;
    for (int done = 0; done < length; ) {
      if (pending / BLOCK_BYTES == blocks.size()) {
        blocks.add(new Block());
      }
      int filled = pending % BLOCK_BYTES;
      int count = Math.min(length - done, BLOCK_BYTES - filled);
      byte[] stored = blocks.get(pending / BLOCK_BYTES).stored;
      System.arraycopy(bytes, offset + done, stored, STORED_HEADER_BYTES + filled, count);
      done += count;
      pending += count;
      if (pending == BLOCK_BYTES * BLOCKS_PER_BATCH) {
        writeBatch();
      }
    }
  }

  private void writeBatch() throws IOException {
    int length = pending;
    int count = (length + BLOCK_BYTES - 1) / BLOCK_BYTES;
    pending = 0;
    Parallel.forEach(
        count, b -> blocks.get(b).pack(Math.min(BLOCK_BYTES, length - b * BLOCK_BYTES), ofShorts));
    for (Block block : blocks.subList(0, count)) {
      out.write(block.packed, 0, block.packedLength);
    }
  }

  @Override
  public void close() throws IOException {
    try (OutputStream closing = out) {
      writeBatch();
      ByteBuffer end = ByteBuffer.allocate(10).order(ByteOrder.LITTLE_ENDIAN);
      end.put(EMPTY_FINAL_BLOCK).putInt((int) checksum.getValue()).putInt(lengthModulo32Bits);
      closing.write(end.array());
    }
  }

  private static final class Block {
    final byte[] stored = new byte[STORED_HEADER_BYTES + BLOCK_BYTES];
    private final ByteBuffer view = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    private byte[] deflated = {};
    byte[] packed = stored;
    int packedLength;

    void pack(int length, boolean ofShorts) {
      view.putShort(1, (short) length).putShort(3, (short) ~length);
      packed = stored;
      packedLength = STORED_HEADER_BYTES + length;
      if (looksCompressible(length)) {
        deflate(length, Deflater.DEFAULT_STRATEGY);
      } else if (ofShorts) {
        deflate(length, Deflater.HUFFMAN_ONLY);
      }
    }

    /** Counts values that repeat, as in a masked background, or are short, as whole numbers are. */
    private boolean looksCompressible(int length) {
      int samples = 0;
      int predictable = 0;
      for (int at = 0; at + 2 * Float.BYTES <= length; at += PROBE_STRIDE) {
        int value = view.getInt(STORED_HEADER_BYTES + at);
        int next = view.getInt(STORED_HEADER_BYTES + at + Float.BYTES);
        // A field repeats only beside the object, and the rest of such a block is slow to pack.
        predictable += (value & 0xfff) == 0 || value >>> 16 == 0 ? 2 : value == next ? 1 : 0;
        samples += 2;
      }
      return predictable > LEAST_PREDICTABLE_SHARE * samples;
    }

    private void deflate(int length, int strategy) {
      if (deflated.length == 0) {
        deflated = new byte[BLOCK_BYTES];
      }
      Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
      deflater.setStrategy(strategy);
      // The strategy takes hold only after a call.
      int size = deflater.deflate(deflated);
      deflater.setInput(stored, STORED_HEADER_BYTES, length);
      // A flush ends the block on a byte boundary without ending the stream.
      size += deflater.deflate(deflated, size, length - size, Deflater.SYNC_FLUSH);
      deflater.end();
      if (size < length) {
        packed = deflated;
        packedLength = size;
      }
    }
  }
}
