package org.epiunwarp.imagej.view;

import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;

/** Finds where on a screen a new window hides least. */
public final class FreeSpace {
  private static final int STEP = 8;

  /** How much worse it is to hide the toolbar or another new window than an old one. */
  private static final int IMPORTANCE = 20;

  private final Rectangle screen;
  private final List<Rectangle> old = new ArrayList<>();
  private final List<Rectangle> important = new ArrayList<>();

  public FreeSpace(Rectangle screen) {
    this.screen = screen;
  }

  public void avoid(Rectangle window, boolean isImportant) {
    (isImportant ? important : old).add(window);
  }

  /** The best place, and among equals the first in reading order. Later windows avoid it. */
  public Rectangle take(Dimension size) {
    Rectangle best = new Rectangle(screen.getLocation(), size);
    double least = Double.POSITIVE_INFINITY;
    for (int y = 0; y <= Math.max(0, screen.height - size.height); y += STEP) {
      for (int x = 0; x <= Math.max(0, screen.width - size.width); x += STEP) {
        Rectangle place = new Rectangle(screen.x + x, screen.y + y, size.width, size.height);
        double hidden = shareHidden(old, place) + IMPORTANCE * shareHidden(important, place);
        if (hidden < least) {
          least = hidden;
          best = place;
        }
      }
    }
    important.add(best);
    return best;
  }

  private static double shareHidden(List<Rectangle> windows, Rectangle place) {
    double sum = 0;
    for (Rectangle window : windows) {
      if (window.intersects(place)) {
        Rectangle both = window.intersection(place);
        sum += both.getWidth() * both.getHeight() / (window.getWidth() * window.getHeight());
      }
    }
    return sum;
  }
}
