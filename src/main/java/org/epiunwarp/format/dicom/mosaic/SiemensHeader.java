package org.epiunwarp.format.dicom.mosaic;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epiunwarp.storage.Failures;

/** Siemens's private "CSA" image header, which ImageJ's DICOM reader skips. */
final class SiemensHeader {
  static final SiemensHeader NONE = new SiemensHeader(new byte[0]);

  private static final int SEARCHED_BYTES = 1 << 18;
  private static final String SIGNATURE = "SV10\4\3\2\1";
  private static final int NAME_BYTES = 64;

  private final Map<String, List<String>> values = new HashMap<>();

  /** Takes the start of a DICOM file. A damaged header counts as none. */
  SiemensHeader(byte[] file) {
    int start = new String(file, StandardCharsets.ISO_8859_1).indexOf(SIGNATURE);
    if (start >= 0) {
      ByteBuffer bytes = ByteBuffer.wrap(file, start, file.length - start);
      try {
        readEntries(bytes.order(ByteOrder.LITTLE_ENDIAN));
      } catch (BufferUnderflowException damaged) {
        values.clear();
      }
    }
  }

  static SiemensHeader read(Path file) {
    try (RandomAccessFile input = new RandomAccessFile(file.toFile(), "r")) {
      byte[] start = new byte[(int) Math.min(SEARCHED_BYTES, input.length())];
      input.readFully(start);
      return new SiemensHeader(start);
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
  }

  /** So many of an action's numbers, with NaN for each that is missing. */
  double[] numbers(String name, int count) {
    return DicomTags.parse(values.getOrDefault(name, Collections.emptyList()), count);
  }

  double number(String name) {
    return numbers(name, 1)[0];
  }

  private void readEntries(ByteBuffer bytes) {
    text(bytes, SIGNATURE.length());
    int entries = integers(bytes, 2)[0];
    for (int entry = 0; entry < entries; entry++) {
      String name = text(bytes, NAME_BYTES);
      // Multiplicity, two codes for the type, the number of items, and a check value.
      int count = integers(bytes, 5)[3];
      List<String> items = new ArrayList<>();
      for (int item = 0; item < count; item++) {
        int length = integers(bytes, 4)[1];
        items.add(text(bytes, length));
        text(bytes, -length & 3);
      }
      values.put(name, items);
    }
  }

  private static int[] integers(ByteBuffer bytes, int count) {
    return IntStream.range(0, count).map(i -> bytes.getInt()).toArray();
  }

  /** Reads so many bytes, and returns those before the first zero. */
  private static String text(ByteBuffer bytes, int length) {
    if (length < 0 || length > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] raw = new byte[length];
    bytes.get(raw);
    return new String(raw, StandardCharsets.ISO_8859_1).split("\0", 2)[0];
  }
}
