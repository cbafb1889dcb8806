package org.epiunwarp.format.nifti;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.storage.Failures;

/** The bytes of a file, unpacked if its content is gzip, whatever its name says. */
public final class ByteSource implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int GREATEST_DEFLATE_RATIO = 1032;

  private final DataInputStream in;

  ByteSource(Path file) throws IOException {
    boolean gzip = isGzip(file);
    InputStream raw = Files.newInputStream(file);
    try {
      in = new DataInputStream(gzip ? new GZIPInputStream(raw, BUFFER_BYTES) : raw);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** Up to so many of a file's first bytes. */
  public static byte[] start(Path file, int count) {
    if (Files.isDirectory(file)) {
      throw InputException.of(
          Refusal.BAD_FILE,
          file,
          "this is a folder. Give a file in it; convert DICOM with dcm2niix first.");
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

  public static boolean isGzip(Path file) throws IOException {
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

  void read(byte[] into, int count) throws IOException {
    in.readFully(into, 0, count);
  }

  void skip(long count) throws IOException {
    byte[] scratch = new byte[BUFFER_BYTES];
    for (long left = count; left > 0; left -= scratch.length) {
      read(scratch, (int) Math.min(left, scratch.length));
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
