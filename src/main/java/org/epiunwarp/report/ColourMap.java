package org.epiunwarp.report;

import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.util.stream.IntStream;

/** A table of colours, from the lowest value to the highest. */
public final class ColourMap {
  static final int SIZE = 256;
  static final ColourMap GREY = new ColourMap(0x000000, 0xFFFFFF);

  /** Grey, but for its last entry. */
  static final ColourMap GREY_AND_RED =
      new ColourMap(
          IntStream.range(0, SIZE).map(i -> i < SIZE - 1 ? 0x010101 * i : 0xFF3B30).toArray());

  /** Blue through white to red, for a range that is symmetric about zero. */
  public static final ColourMap DIVERGING =
      new ColourMap(0x10306E, 0x3573B9, 0x9CC4E0, 0xF7F7F7, 0xF2AE8C, 0xC8453A, 0x6E0A1E);

  private final int[] stops;

  private ColourMap(int... stops) {
    this.stops = stops;
  }

  /** The table in the form that ImageJ takes as a LUT. */
  public IndexColorModel colorModel() {
    return new IndexColorModel(Byte.SIZE, SIZE, table(), 0, false, -1, DataBuffer.TYPE_BYTE);
  }

  /** The colours as {@code 0xRRGGBB}. */
  int[] table() {
    int[] table = new int[SIZE];
    for (int i = 0; i < SIZE; i++) {
      double place = i * (stops.length - 1.0) / (SIZE - 1);
      int below = Math.min((int) place, stops.length - 2);
      table[i] = blend(stops[below], stops[below + 1], place - below);
    }
    return table;
  }

  static int blend(int from, int to, double share) {
    int colour = 0;
    for (int shift = 0; shift <= 16; shift += Byte.SIZE) {
      int start = (from >> shift) & 0xFF;
      colour |= (int) (start + share * (((to >> shift) & 0xFF) - start) + 0.5) << shift;
    }
    return colour;
  }

  /** The entry for a value. One beyond the range takes the nearer end, and NaN the first. */
  static byte index(double value, double low, double high) {
    return (byte) Math.max(0, Math.min(SIZE - 1, (int) (SIZE * (value - low) / (high - low))));
  }
}
