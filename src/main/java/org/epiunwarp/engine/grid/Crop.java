package org.epiunwarp.engine.grid;

/** A box of whole columns within a grid. */
public final class Crop {
  /** Cuts are multiples of this, so the box's next levels have the whole grid's cells. */
  private static final int STEP = 4;

  /** The box's own, which knows where it lies. */
  public final Grid grid;

  private final Grid whole;
  private final int left;
  private final int bottom;

  private Crop(Grid whole, int[] width, int[] depth) {
    this.whole = whole;
    left = width[0];
    bottom = depth[0];
    grid =
        new Grid(whole.along, whole.width.less(left, width[1]), whole.depth.less(bottom, depth[1]));
  }

  public static Crop whole(Grid grid) {
    return new Crop(grid, new int[2], new int[2]);
  }

  /**
   * The box round the columns that matter. It is cut in whole steps from each side, so a mirror
   * image gets the mirrored box.
   *
   * @param of any level or crop of the grid
   * @param amounts how much each of its columns matters
   * @param spared the part of their total that may lie beyond each side
   * @param margin the cells to add on each side
   */
  public static Crop around(Grid whole, Grid of, float[] amounts, double spared, int margin) {
    double[] byWidth = new double[of.width.cells];
    double[] byDepth = new double[of.depth.cells];
    for (int c = 0; c < amounts.length; c++) {
      byWidth[c % byWidth.length] += amounts[c];
      byDepth[c / byWidth.length] += amounts[c];
    }
    return new Crop(
        whole,
        cuts(whole.width, of.width, byWidth, spared, margin),
        cuts(whole.depth, of.depth, byDepth, spared, margin));
  }

  /** The cells to leave out at each end. */
  private static int[] cuts(Axis whole, Axis of, double[] amounts, double spared, int margin) {
    double allowed = spared * Parallel.total(amounts);
    double first = whole.offsetOf(of);
    double scale = of.cell() / whole.cell();
    double[] outside = {first, whole.cells - first - scale * of.cells};
    int[] cuts = new int[2];
    for (int end = 0; end < 2; end++) {
      int passed = 0;
      for (double sum = 0; passed < of.cells; passed++) {
        sum += amounts[end == 0 ? passed : of.cells - 1 - passed];
        if (sum > allowed) {
          break;
        }
      }
      // Where nothing matters, the middle is left.
      double free = passed < of.cells ? outside[end] + scale * passed : whole.cells / 2.0;
      cuts[end] = Math.max(0, (int) Math.round(free) - margin) / STEP * STEP;
    }
    return cuts;
  }

  /** A copy of the box's part of a volume on the whole grid. */
  public Volume cut(Volume volume) {
    float[][] planes = new float[volume.planes.length][];
    Parallel.forEach(planes.length, p -> planes[p] = cut(volume.planes[p]));
    return new Volume(grid, planes);
  }

  private float[] cut(float[] plane) {
    float[] part = new float[grid.columns()];
    for (int k = 0; k < grid.depth.cells; k++) {
      System.arraycopy(plane, start(k), part, k * grid.width.cells, grid.width.cells);
    }
    return part;
  }

  private int start(int slice) {
    return (bottom + slice) * whole.width.cells + left;
  }

  /**
   * Puts a part back, and uses it up. Over so many cells from a cut, it fades into what was there.
   */
  public void paste(Volume part, Volume into, int fade) {
    int width = grid.width.cells;
    float[] shares = new float[grid.columns()];
    for (int c = 0; c < shares.length; c++) {
      shares[c] =
          share(c % width, left, grid.width, whole.width, fade)
              * share(c / width, bottom, grid.depth, whole.depth, fade);
    }
    Parallel.forEach(
        part.planes.length,
        p -> {
          float[] values = cut(into.planes[p]);
          Rows.add(part.planes[p], -1, values);
          Rows.addProduct(values, 1, shares, part.planes[p]);
          for (int k = 0; k < grid.depth.cells; k++) {
            System.arraycopy(values, k * width, into.planes[p], start(k), width);
          }
        });
  }

  private static float share(int cell, int first, Axis own, Axis all, int fade) {
    int fromStart = first == 0 ? fade : cell;
    int fromEnd = first + own.cells == all.cells ? fade : own.cells - 1 - cell;
    double part = Math.min(fade, Math.min(fromStart, fromEnd)) / (double) fade;
    return (float) (part * part * (3 - 2 * part));
  }
}
