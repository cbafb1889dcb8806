package org.epiunwarp.format.nifti;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.storage.Failures;

/** The bytes of a file, unpacked if its content is gzip, whatever its name says. */
final class ByteSource implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int GREATEST_DEFLATE_RATIO = 1032;

  private final FileChannel channel;
  private final boolean gzip;
  private final DataInputStream in;

  ByteSource(Path file) throws IOException {
    gzip = isGzip(file);
    channel = FileChannel.open(file);
    try {
      InputStream raw = Channels.newInputStream(channel);
      in = new DataInputStream(gzip ? new GZIPInputStream(raw, BUFFER_BYTES) : raw);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Up to so many of a file's first bytes. */
  static byte[] start(Path file, int count) {
    if (Files.isDirectory(file)) {
      throw InputException.of(
          Refusal.BAD_FILE, file, "this is a folder. Give a NIfTI or TIFF file.");
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw InputException.of(
          Refusal.BAD_FILE, file, "this is a pipe or a device. Save the data to a file first.");
    }
    try (ByteSource source = new ByteSource(file)) {
      byte[] start = new byte[count];
      int length = 0;
      for (int read = 0; read >= 0 && length < count; ) {
        read = source.in.read(start, length, count - length);
        length += Math.max(read, 0);
      }
      return Arrays.copyOf(start, length);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** Refuses a cut-off file now, rather than after the solve. It seldom has to unpack to know. */
  static void requireLength(Path file, long length) {
    try {
      boolean gzip = isGzip(file);
      if (length > Files.size(file) * (gzip ? GREATEST_DEFLATE_RATIO : 1)) {
        throw new EOFException();
      }
      if (gzip && lengthInTrailer(file) != (int) length) {
        try (ByteSource source = new ByteSource(file)) {
          source.skip(length);
        }
      }
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  static boolean isGzip(Path file) throws IOException {
    try (InputStream raw = Files.newInputStream(file)) {
      return raw.read() == 0x1f && raw.read() == 0x8b && raw.read() == 8;
    }
  }

  private static int lengthInTrailer(Path file) throws IOException {
    try (RandomAccessFile raw = new RandomAccessFile(file.toFile(), "r")) {
      raw.seek(raw.length() - Integer.BYTES);
      return Integer.reverseBytes(raw.readInt());
    }
  }

  byte[] read(int count) throws IOException {
    byte[] bytes = new byte[count];
    in.readFully(bytes);
    return bytes;
  }

  /** The kind of buffer that this source fills without a copy in between. */
  ByteBuffer buffer(int bytes) {
    return gzip ? ByteBuffer.allocate(bytes) : ByteBuffer.allocateDirect(bytes);
  }

  /** Fills the start of a {@link #buffer}. */
  void read(ByteBuffer into, int count) throws IOException {
    if (gzip) {
      in.readFully(into.array(), into.arrayOffset(), count);
      return;
    }
    into.limit(count);
    while (into.hasRemaining()) {
      if (channel.read(into) < 0) {
        throw new EOFException();
      }
    }
    into.clear();
  }

  void skip(long count) throws IOException {
    byte[] scratch = new byte[BUFFER_BYTES];
    for (long left = count; left > 0; left -= scratch.length) {
      in.readFully(scratch, 0, (int) Math.min(left, scratch.length));
    }
  }

  /** Gzip compares its checksum only when asked to read past the end. */
  void verifyEnd() throws IOException {
    in.skipBytes(BUFFER_BYTES);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
