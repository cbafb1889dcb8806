package org.epiunwarp.imagej.image;

import ij.gui.Overlay;
import ij.gui.TextRoi;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;

/** An image's axes in the patient's terms. */
public final class Anatomy {
  /** The low and the high end of each of the scanner's axes. */
  private static final String[] ENDS = {
    "left", "right", "posterior", "anterior", "inferior", "superior"
  };

  private static final int LETTERS_ACROSS = 16;

  private Anatomy() {}

  /**
   * Such as "anterior to posterior", or "anterior-posterior" without a polarity. Empty if unknown.
   */
  public static String words(PhaseEncoding direction, Geometry grid) {
    if (!grid.isOriented()) {
      return "";
    }
    int sign = direction.polarity == 0 ? 1 : direction.polarity;
    return end(grid, direction.axis, -sign)
        + (direction.polarity == 0 ? "-" : " to ")
        + end(grid, direction.axis, sign);
  }

  private static String end(Geometry grid, int axis, int sign) {
    Affine affine = grid.affine();
    int along =
        Collections.max(
            Arrays.asList(0, 1, 2),
            Comparator.comparingDouble(row -> Math.abs(affine.get(row, axis))));
    return ENDS[2 * along + (sign * affine.get(along, axis) > 0 ? 1 : 0)];
  }

  /** Writes a letter at the middle of each edge of a picture, if its orientation is known. */
  public static void markEdges(Geometry grid, Rectangle picture, int letterSize, Writer writer) {
    for (int edge = 0; edge < (grid.isOriented() ? 4 : 0); edge++) {
      int axis = edge / 2;
      int sign = edge % 2 * 2 - 1;
      writer.write(
          end(grid, axis, sign).substring(0, 1).toUpperCase(Locale.ROOT),
          picture.getCenterX() + (1 - axis) * sign * (picture.width - letterSize) / 2.0,
          picture.getCenterY() + axis * sign * (picture.height - 1.2 * letterSize) / 2);
    }
  }

  /** Puts a letter around a point. */
  public interface Writer {
    void write(String letter, double x, double y);
  }

  /** The letters for a window. An overlay leaves the pixels as they are stored. */
  public static Overlay overlay(Geometry grid, Color colour) {
    Overlay overlay = new Overlay();
    Font font = font(grid);
    markEdges(
        grid,
        new Rectangle(grid.size(0), grid.size(1)),
        font.getSize(),
        (letter, x, y) -> {
          TextRoi mark =
              new TextRoi(x - 0.35 * font.getSize(), y - 0.65 * font.getSize(), letter, font);
          mark.setStrokeColor(colour);
          overlay.add(mark, letter);
        });
    overlay.selectable(false);
    return overlay;
  }

  /** For an overlay, whose text grows with the window's zoom. */
  public static Font font(Geometry grid) {
    return new Font(
        Font.SANS_SERIF,
        Font.PLAIN,
        Math.max(2, Math.min(grid.size(0), grid.size(1)) / LETTERS_ACROSS));
  }
}
