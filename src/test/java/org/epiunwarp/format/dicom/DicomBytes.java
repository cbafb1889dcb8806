package org.epiunwarp.format.dicom;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The elements of one DICOM file, in explicit little-endian form. */
public final class DicomBytes {
  private static final int ITEMS = 6;

  private final Map<Integer, byte[]> elements = new TreeMap<>();

  public DicomBytes text(int tag, String type, Object value) {
    byte[] bytes = value.toString().getBytes(StandardCharsets.UTF_8);
    byte[] even = Arrays.copyOf(bytes, bytes.length + bytes.length % 2);
    Arrays.fill(even, bytes.length, even.length, (byte) (type.equals("UI") ? 0 : ' '));
    return put(tag, type, even);
  }

  public DicomBytes decimals(int tag, double... values) {
    return text(
        tag,
        "DS",
        Arrays.stream(values)
            .mapToObj(value -> String.format(Locale.ROOT, "%.6f", value))
            .collect(Collectors.joining("\\")));
  }

  public DicomBytes shorts(int tag, String type, int... values) {
    ByteBuffer bytes = buffer(2 * values.length);
    Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
    return put(tag, type, bytes.array());
  }

  /** Siemens' private header, of names and their values. */
  DicomBytes siemensHeader(int tag, Map<String, double[]> entries) {
    ByteBuffer bytes = buffer(4096);
    bytes.put("SV10\4\3\2\1".getBytes(StandardCharsets.US_ASCII));
    bytes.putInt(entries.size()).putInt(77);
    entries.forEach(
        (name, values) -> {
          bytes.put(Arrays.copyOf(name.getBytes(StandardCharsets.US_ASCII), 64));
          bytes.putInt(values.length).put(new byte[] {'D', 'S', 0, 0}).putInt(3);
          bytes.putInt(ITEMS).putInt(77);
          for (double value : values) {
            String text = value == Math.rint(value) ? "" + (long) value : "" + (float) value;
            bytes.putInt(16).putInt(16).putInt(77).putInt(16);
            bytes.put(Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), 16));
          }
          for (int empty = values.length; empty < ITEMS; empty++) {
            bytes.putInt(0).putInt(0).putInt(77).putInt(0);
          }
        });
    return put(tag, "OB", Arrays.copyOf(bytes.array(), bytes.position()));
  }

  public DicomBytes remove(int tag) {
    elements.remove(tag);
    return this;
  }

  private DicomBytes put(int tag, String type, byte[] value) {
    boolean wide = type.startsWith("O");
    ByteBuffer bytes = buffer((wide ? 12 : 8) + value.length);
    bytes.putShort((short) (tag >> 16)).putShort((short) tag);
    bytes.put(type.getBytes(StandardCharsets.US_ASCII));
    if (wide) {
      bytes.putShort((short) 0).putInt(value.length);
    } else {
      bytes.putShort((short) value.length);
    }
    elements.put(tag, bytes.put(value).array());
    return this;
  }

  byte[] file() {
    elements.remove(0x00020000);
    int meta =
        elements.entrySet().stream()
            .mapToInt(element -> element.getKey() >> 16 == 2 ? element.getValue().length : 0)
            .sum();
    put(0x00020000, "UL", buffer(4).putInt(meta).array());
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(new byte[128]);
    file.writeBytes("DICM".getBytes(StandardCharsets.US_ASCII));
    elements.values().forEach(file::writeBytes);
    return file.toByteArray();
  }

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
