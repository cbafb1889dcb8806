package org.epiunwarp.imagej;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageWindow;
import ij.gui.PlotWindow;
import java.awt.Rectangle;
import java.util.List;

/** Shows finished images. */
final class Windows {
  private static final int COLUMNS = 3;
  private static final int LARGEST_CELL = 420;

  /** Leaves ImageJ's toolbar in view. */
  private static final int TOP_MARGIN = 110;

  private Windows() {}

  /**
   * The last image ends up in front.
   *
   * @param byHand whether to spread and enlarge them: scans are small, and ImageJ piles them up
   */
  static void show(List<ImagePlus> images, boolean byHand) {
    for (int i = 0; i < images.size(); i++) {
      ImagePlus image = images.get(i);
      image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
      image.show();
      ImageWindow window = image.getWindow();
      if (byHand && window != null) {
        place(window, i);
      }
    }
  }

  private static void place(ImageWindow window, int index) {
    Rectangle screen = GUI.getMaxWindowBounds(window);
    int cell = Math.min(LARGEST_CELL, (screen.height - TOP_MARGIN) / 2);
    int x = screen.x + index % COLUMNS * cell;
    int y = screen.y + TOP_MARGIN + index / COLUMNS % 2 * cell;
    ImagePlus image = window.getImagePlus();
    if (window instanceof PlotWindow || Math.max(image.getWidth(), image.getHeight()) > cell) {
      window.setLocation(x, y);
    } else {
      window.setLocationAndSize(x, y, cell - cell / 10, cell - cell / 10);
    }
  }
}
