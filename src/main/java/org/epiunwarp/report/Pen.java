package org.epiunwarp.report;

import java.awt.AWTError;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;

/**
 * Draws on a white image. Lines are drawn here, which spares a short run the start-up of Java 2D's
 * renderer. Text is left out where the JDK has no fonts, as on many servers.
 */
final class Pen {
  static final int GRID = 0xE6E6E6;
  static final int FRAME = 0x777777;
  private static final int TEXT_SIZE = 12;
  private static final int STRIPE_WIDTH = 7;

  private final int[] pixels;
  private final int width;
  private final int height;
  private final BufferedImage image;
  private final boolean hasFonts;
  private int stripes = 1;
  private int stripe;

  Pen(BufferedImage image) {
    this.image = image;
    width = image.getWidth();
    height = image.getHeight();
    pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    Arrays.fill(pixels, 0xFFFFFF);
    hasFonts = fontsWork();
  }

  private boolean fontsWork() {
    try {
      return graphics(false).getFontMetrics().stringWidth("0") > 0;
    } catch (RuntimeException | LinkageError | InternalError | AWTError noFonts) {
      return false;
    }
  }

  private Graphics2D graphics(boolean bold) {
    Graphics2D graphics = image.createGraphics();
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setFont(new Font(Font.SANS_SERIF, bold ? Font.BOLD : Font.PLAIN, TEXT_SIZE));
    graphics.setColor(new Color(0x222222));
    return graphics;
  }

  int textWidth(String text) {
    return hasFonts ? graphics(false).getFontMetrics().stringWidth(text) : 0;
  }

  /** Writes on a baseline. The anchor is 0 for the text's start, 0.5 its middle and 1 its end. */
  void text(String text, double x, double y, double anchor) {
    if (hasFonts) {
      graphics(false).drawString(text, (int) (x - anchor * textWidth(text)), (int) y);
    }
  }

  void heading(String text, int x, int y) {
    if (hasFonts) {
      graphics(true).drawString(text, x, y);
    }
  }

  /** Writes upwards, centred on y. */
  void uprightText(String text, int x, int y) {
    if (hasFonts) {
      Graphics2D graphics = graphics(false);
      graphics.transform(AffineTransform.getQuadrantRotateInstance(-1, x, y));
      graphics.drawString(text, x - textWidth(text) / 2, y);
    }
  }

  /** Fills the pixels from one corner to the other, both included. */
  void box(int left, int top, int right, int bottom, int colour) {
    for (int y = top; y <= bottom; y++) {
      Arrays.fill(pixels, y * width + left, y * width + right + 1, colour);
    }
  }

  /** Holds lines to one in every so many upright stripes. */
  void keepToStripe(int which, int outOf) {
    stripe = which;
    stripes = outOf;
  }

  /** A smooth line with round ends. One of no length is a dot. */
  void line(double x0, double y0, double x1, double y1, double radius, int colour) {
    double dx = x1 - x0;
    double dy = y1 - y0;
    double squared = Math.max(1e-9, dx * dx + dy * dy);
    int reach = (int) radius + 2;
    int right = Math.min(width - 1, (int) Math.max(x0, x1) + reach);
    int bottom = Math.min(height - 1, (int) Math.max(y0, y1) + reach);
    for (int y = Math.max(0, (int) Math.min(y0, y1) - reach); y <= bottom; y++) {
      for (int x = Math.max(0, (int) Math.min(x0, x1) - reach); x <= right; x++) {
        double along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / squared));
        double offX = x - x0 - along * dx;
        double offY = y - y0 - along * dy;
        double cover = radius + 0.5 - Math.sqrt(offX * offX + offY * offY);
        if (cover > 0 && x / STRIPE_WIDTH % stripes == stripe) {
          pixels[y * width + x] =
              ColourMap.blend(pixels[y * width + x], colour, Math.min(1, cover));
        }
      }
    }
  }
}
