package org.epiunwarp.imagej.view;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.awt.Dimension;
import java.awt.Point;
import java.awt.Rectangle;
import org.junit.jupiter.api.Test;

class FreeSpaceTest {
  private final FreeSpace space = new FreeSpace(new Rectangle(1000, 0, 800, 480));

  private Point take(int width, int height) {
    return space.take(new Dimension(width, height)).getLocation();
  }

  @Test
  void fillsFreeRoomAndThenCoversOldWindowsButNotTheToolbar() {
    space.avoid(new Rectangle(1000, 0, 800, 80), true);
    space.avoid(new Rectangle(1000, 80, 400, 400), false);
    assertEquals(new Point(1400, 80), take(400, 400));
    assertEquals(new Point(1000, 80), take(400, 400));
  }

  @Test
  void aWindowLargerThanTheScreenKeepsItsTitleBarOnIt() {
    assertEquals(new Point(1000, 0), take(2000, 2000));
  }
}
