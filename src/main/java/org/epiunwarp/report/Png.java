package org.epiunwarp.report;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Encodes PNG files. ImageIO would too, but its start-up is a large share of a short run. */
public final class Png {
  private static final long SIGNATURE = 0x89504E470D0A1A0AL;
  private static final byte TRUE_COLOUR = 2;
  private static final byte INDEXED = 3;

  private Png() {}

  /** Encodes an opaque image. */
  public static byte[] encode(BufferedImage image) {
    int width = image.getWidth();
    int height = image.getHeight();
    byte[] lines = new byte[(3 * width + 1) * height];
    int[] row = new int[width];
    for (int y = 0; y < height; y++) {
      if (image.getType() == BufferedImage.TYPE_INT_RGB) {
        image.getRaster().getDataElements(0, y, width, 1, row);
      } else {
        image.getRGB(0, y, width, 1, row, 0, width);
      }
      unpack(row, lines, y * (3 * width + 1) + 1);
    }
    return file(width, height, new byte[0], lines);
  }

  /** Encodes rows of indices into a colour map, top row first. */
  static byte[] encode(int width, int height, byte[] indices, ColourMap colours) {
    byte[] lines = new byte[(width + 1) * height];
    for (int y = 0; y < height; y++) {
      System.arraycopy(indices, y * width, lines, y * (width + 1) + 1, width);
    }
    byte[] palette = new byte[3 * ColourMap.SIZE];
    unpack(colours.table(), palette, 0);
    return file(width, height, palette, lines);
  }

  /** A file as the address of an image within a page. */
  static String dataUri(byte[] png) {
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
  }

  private static void unpack(int[] colours, byte[] into, int start) {
    for (int i = 0; i < colours.length; i++) {
      into[start + 3 * i] = (byte) (colours[i] >> 16);
      into[start + 3 * i + 1] = (byte) (colours[i] >> 8);
      into[start + 3 * i + 2] = (byte) colours[i];
    }
  }

  /** Each line starts with a zero, which says that it is not filtered. */
  private static byte[] file(int width, int height, byte[] palette, byte[] lines) {
    boolean indexed = palette.length > 0;
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    header.put((byte) Byte.SIZE).put(indexed ? INDEXED : TRUE_COLOUR);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    append(file, ByteBuffer.allocate(Long.BYTES).putLong(SIGNATURE).array());
    chunk(file, "IHDR", header.array());
    if (indexed) {
      chunk(file, "PLTE", palette);
    }
    chunk(file, "IDAT", deflate(lines));
    chunk(file, "IEND", new byte[0]);
    return file.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 3 * Integer.BYTES);
    chunk.putInt(data.length).put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 check = new CRC32();
    check.update(chunk.array(), Integer.BYTES, type.length() + data.length);
    append(file, chunk.putInt((int) check.getValue()).array());
  }

  private static void append(ByteArrayOutputStream file, byte[] bytes) {
    file.write(bytes, 0, bytes.length);
  }

  private static byte[] deflate(byte[] data) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(data);
    deflater.finish();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    while (!deflater.finished()) {
      packed.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return packed.toByteArray();
  }
}
