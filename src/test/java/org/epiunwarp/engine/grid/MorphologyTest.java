package org.epiunwarp.engine.grid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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

  @Test
  void aFloodReachesWhatRepeatedSpreadingDoes() {
    Random random = new Random(4);
    Grid grid = Dense.grid(7, 9, 8);
    Volume open = Dense.random(Volume.onCells(grid), random, 0, 1).above(0.6f);
    Volume springs = Dense.random(Volume.onCells(grid), random, 0, 1).above(0.97f);
    Volume wet = springs.copy().multiply(open);
    for (long round = 0; round < grid.cells(); round++) {
      wet = spread(wet).multiply(open);
    }
    assertTrue(wet.sum() > 3 * springs.copy().multiply(open).sum() && wet.sum() < open.sum());
    assertArrayEquals(wet.planes, Flood.from(springs, open).planes);
  }

  private static Volume spread(Volume wet) {
    Volume more = wet.copy();
    for (int p = 0; p < 7; p++) {
      for (int c = 0; c < 72; c++) {
        float[] plane = wet.planes[p];
        float beside =
            plane[c % 9 > 0 ? c - 1 : c]
                + plane[c % 9 < 8 ? c + 1 : c]
                + plane[c >= 9 ? c - 9 : c]
                + plane[c < 63 ? c + 9 : c]
                + wet.planes[Math.max(0, p - 1)][c]
                + wet.planes[Math.min(6, p + 1)][c];
        more.planes[p][c] = beside + plane[c] > 0 ? 1 : 0;
      }
    }
    return more;
  }
}
