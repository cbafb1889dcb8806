package org.epiunwarp.engine.grid;

import java.util.Arrays;

/** Finds what is connected within a mask, by faces. */
public final class Flood {
  private final float[][] open;
  private final Volume wet;
  private final int[] pending;
  private int count;

  private Flood(Volume open) {
    this.open = open.planes;
    wet = open.zerosLike();
    pending = new int[(int) open.grid.cells()];
  }

  /** 1 in the cells that can be reached from a spring through open ones, which are not zero. */
  public static Volume from(Volume springs, Volume open) {
    Flood flood = new Flood(open);
    for (int p = 0; p < springs.planes.length; p++) {
      for (int c = 0; c < springs.planes[p].length; c++) {
        if (springs.planes[p][c] != 0) {
          flood.enter(p, c);
        }
      }
    }
    flood.run();
    return flood.wet;
  }

  /** A mask of zeros and ones, with all that it encloses. */
  public static Volume filled(Volume mask) {
    // A slab or a slice cuts through the object, so only the ends of the columns are outside.
    Volume ends = mask.zerosLike();
    Arrays.fill(ends.planes[0], 1);
    Arrays.fill(ends.planes[ends.planes.length - 1], 1);
    return Morphology.inverse(from(ends, Morphology.inverse(mask)));
  }

  private void run() {
    int columns = wet.grid.columns();
    int width = wet.grid.width.cells;
    while (count > 0) {
      int p = pending[--count] / columns;
      int c = pending[count] % columns;
      enter(Math.max(p - 1, 0), c);
      enter(Math.min(p + 1, open.length - 1), c);
      enter(p, c % width > 0 ? c - 1 : c);
      enter(p, c % width < width - 1 ? c + 1 : c);
      enter(p, c >= width ? c - width : c);
      enter(p, c + width < columns ? c + width : c);
    }
  }

  private void enter(int p, int c) {
    if (open[p][c] != 0 && wet.planes[p][c] == 0) {
      wet.planes[p][c] = 1;
      pending[count++] = p * open[p].length + c;
    }
  }
}
