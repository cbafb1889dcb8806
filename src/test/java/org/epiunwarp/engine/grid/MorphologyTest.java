package org.epiunwarp.engine.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MorphologyTest {
  private static final Grid GRID = new Grid(new Axis(7, 1), new Axis(6, 1.5), new Axis(5, 2));

  private static double distance(int one, int other) {
    return Math.sqrt(
        Math.pow(one / 30 - other / 30, 2)
            + Math.pow(1.5 * (one % 6 - other % 6), 2)
            + Math.pow(2 * (one % 30 / 6 - other % 30 / 6), 2));
  }

  @Test
  void aDilationIsWhatLiesWithinTheRadius() {
    int[] set = new Random(1).ints(5, 0, 210).toArray();
    Volume mask = Volume.onCells(GRID);
    Arrays.stream(set).forEach(n -> mask.planes[n / 30][n % 30] = 1);
    Volume grown = Morphology.dilated(mask, 3.1);
    for (int n = 0; n < 210; n++) {
      int cell = n;
      assertEquals(
          Arrays.stream(set).anyMatch(other -> distance(cell, other) < 3.1) ? 1 : 0,
          grown.planes[n / 30][n % 30]);
    }
  }

  @Test
  void aFloodFillsWhatIsEnclosed() {
    Volume hollow = Volume.onCells(GRID);
    Arrays.fill(hollow.planes[1], 1);
    Arrays.fill(hollow.planes[4], 1);
    assertEquals(4 * 30, Flood.filled(hollow).sum());
    hollow.planes[4][7] = 0;
    assertEquals(2 * 30 - 1, Flood.filled(hollow).sum());
  }
}
