package org.epiunwarp.engine.grid;

import java.util.Arrays;

/**
 * Moves values between a flat array, first index fastest, and a volume with columns on any axis.
 */
public final class Layout {
  public final Grid grid;
  private final int[] size;
  private final double[] spacing;
  private final int[] axes;
  public final int alongStride;
  private final int widthStride;
  private final int depthStride;

  /**
   * Describes an array.
   *
   * @param size its three dimensions
   * @param spacing the cell size in each
   * @param axis the dimension along which the columns run
   */
  public Layout(int[] size, double[] spacing, int axis) {
    this.size = size.clone();
    this.spacing = spacing.clone();
    int width = axis == 0 ? 1 : 0;
    int depth = axis == 2 ? 1 : 2;
    int[] strides = {1, size[0], size[0] * size[1]};
    axes = new int[] {axis, width, depth};
    alongStride = strides[axis];
    widthStride = strides[width];
    depthStride = strides[depth];
    grid =
        new Grid(
            new Axis(size[axis], spacing[axis]),
            new Axis(size[width], spacing[width]),
            new Axis(size[depth], spacing[depth]));
  }

  /** For an array whose dimensions are a grid's along, width and depth. */
  public static Layout of(Grid grid, int axis) {
    return new Layout(
        new int[] {grid.along.cells, grid.width.cells, grid.depth.cells},
        new double[] {grid.along.spacing, grid.width.spacing, grid.depth.spacing},
        axis);
  }

  /** The same array, with the columns along another dimension. */
  public Layout along(int axis) {
    return new Layout(size, spacing, axis);
  }

  public int[] size() {
    return size.clone();
  }

  /** The array's dimension along which the columns run. */
  public int axis() {
    return axes[0];
  }

  /** Such as "64 x 64 x 30". */
  @Override
  public String toString() {
    return size[0] + " x " + size[1] + " x " + size[2];
  }

  /** The array's dimensions that serve as along, width and depth. */
  public int[] axes() {
    return axes.clone();
  }

  /** −1 if along, width and depth are a mirror image of the array's dimensions, else 1. */
  public int handedness() {
    return axes[0] == 1 ? -1 : 1;
  }

  /** The plane and the column of a flat index. */
  public int[] locate(int index) {
    int i = index / widthStride % grid.width.cells;
    int k = index / depthStride % grid.depth.cells;
    return new int[] {index / alongStride % grid.along.cells, k * grid.width.cells + i};
  }

  public Volume toVolume(float[] flat) {
    return fill(Volume.onCells(grid), flat);
  }

  /** Overwrites a volume, and returns it. */
  public Volume fill(Volume volume, float[] flat) {
    int width = grid.width.cells;
    Parallel.forEach(
        grid.depth.cells,
        k -> {
          for (int p = 0; p < grid.along.cells; p++) {
            int start = k * depthStride + p * alongStride;
            copy(flat, start, widthStride, volume.planes[p], k * width, 1, width);
          }
        });
    return volume;
  }

  /** The same array's values, from a volume in another layout. */
  public Volume from(Layout other, Volume volume) {
    return Arrays.equals(axes, other.axes) ? volume : toVolume(other.toFlat(volume));
  }

  public float[] toFlat(Volume volume) {
    float[] flat = new float[(int) grid.cells()];
    int width = grid.width.cells;
    Parallel.forEach(
        grid.depth.cells,
        k -> {
          for (int p = 0; p < grid.along.cells; p++) {
            int start = k * depthStride + p * alongStride;
            copy(volume.planes[p], k * width, 1, flat, start, widthStride, width);
          }
        });
    return flat;
  }

  /** Fills a slab's rows. Lanes beyond the last column keep what they had. */
  public void load(float[] flat, int slab, float[][] rows) {
    transfer(flat, slab, rows, true);
  }

  public void store(float[][] rows, int slab, float[] flat) {
    transfer(flat, slab, rows, false);
  }

  private void transfer(float[] flat, int slab, float[][] rows, boolean load) {
    int width = grid.width.cells;
    int lanes = Slab.lanes(grid, slab);
    int lane = 0;
    while (lane < lanes) {
      int column = slab * Slab.WIDTH + lane;
      int run = Math.min(lanes - lane, width - column % width);
      int start = column / width * depthStride + column % width * widthStride;
      for (int p = 0; p < rows.length; p++) {
        if (load) {
          copy(flat, start + p * alongStride, widthStride, rows[p], lane, 1, run);
        } else {
          copy(rows[p], lane, 1, flat, start + p * alongStride, widthStride, run);
        }
      }
      lane += run;
    }
  }

  private static void copy(
      float[] from, int fromStart, int fromStride, float[] to, int toStart, int toStride, int n) {
    if (fromStride == 1 && toStride == 1) {
      System.arraycopy(from, fromStart, to, toStart, n);
      return;
    }
    for (int i = 0; i < n; i++) {
      to[toStart + i * toStride] = from[fromStart + i * fromStride];
    }
  }
}
