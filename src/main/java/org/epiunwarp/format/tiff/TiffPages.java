package org.epiunwarp.format.tiff;

import ij.io.FileInfo;
import ij.io.RandomAccessStream;
import ij.io.TiffDecoder;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.HashMap;
import java.util.Map;
import org.epiunwarp.scan.Limits;
import org.jspecify.annotations.Nullable;

/** ImageJ's decoder of a TIFF's directory, kept from reading past the end or going in circles. */
final class TiffPages extends TiffDecoder {
  private TiffPages(File file, RandomAccessFile bytes) {
    super(file.getParent() + File.separator, file.getName());
    in = new RandomAccessStream(bytes);
  }

  static FileInfo @Nullable [] read(File file) throws IOException {
    try (RandomAccessFile bytes = new StrictFile(file)) {
      return new TiffPages(file, bytes).getTiffInfo();
    }
  }

  private static final class StrictFile extends RandomAccessFile {
    private final Map<Long, Integer> visits = new HashMap<>();

    StrictFile(File file) throws IOException {
      super(file, "r");
    }

    @Override
    public int read() throws IOException {
      int value = super.read();
      if (value < 0) {
        throw new EOFException();
      }
      return value;
    }

    @Override
    public void seek(long position) throws IOException {
      // Pages may share a value, so one place may be visited once for each.
      if (visits.merge(position, 1, Integer::sum) > 4 * Limits.SIDE) {
        throw new IllegalStateException("The pages form a loop");
      }
      super.seek(position);
    }
  }
}
