package org.epiunwarp.engine.grid;

import java.util.Arrays;

/** Finds what is connected within a mask, by faces. */
public final class Flood {
  private final float[][] open;
  private final Volume wet;
  private int[] pending = new int[Slab.WIDTH];
  private int count;

  private Flood(Volume springs, Volume open) {
    this.open = open.planes;
    wet = springs.copy().multiply(open);
  }

  /**
   * 1 in the cells that can be reached from a spring through open ones. Both are masks of zeros and
   * ones.
   */
  public static Volume from(Volume springs, Volume open) {
    Flood flood = new Flood(springs, open);
    flood.sweep();
    for (int p = 0; p < open.planes.length; p++) {
      flood.enterFromTheSides(p);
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

  /** Up and down the columns, which reaches most cells by vector loops. */
  private void sweep() {
    for (int step = 1; step < 2 * open.length - 1; step++) {
      boolean rising = step < open.length;
      int p = rising ? step : 2 * open.length - 2 - step;
      Rows.max(wet.planes[p], wet.planes[p], wet.planes[rising ? p - 1 : p + 1]);
      Rows.multiply(wet.planes[p], wet.planes[p], open[p]);
    }
  }

  private void enterFromTheSides(int p) {
    float[] plane = wet.planes[p];
    int width = wet.grid.width.cells;
    for (int c = 0; c < plane.length; c++) {
      if (open[p][c] > plane[c]
          && plane[c % width > 0 ? c - 1 : c]
                  + plane[c % width < width - 1 ? c + 1 : c]
                  + plane[c >= width ? c - width : c]
                  + plane[c + width < plane.length ? c + width : c]
              > 0) {
        enter(p, c);
      }
    }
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
      pending = count < pending.length ? pending : Arrays.copyOf(pending, 2 * count);
      pending[count++] = p * open[p].length + c;
    }
  }
}
