package org.epiunwarp.engine.grid;

/**
 * A run of neighbouring columns, few enough to be finished while in cache. A slab is copied into
 * rows of {@link #WIDTH} lanes, one lane per column; the last slab is padded with zeros.
 */
public final class Slab {
  public static final int WIDTH = 256;

  private static final float[] ZEROS = new float[WIDTH];

  private Slab() {}

  public static int count(Grid grid) {
    return (grid.columns() + WIDTH - 1) / WIDTH;
  }

  /** How many of a slab's lanes hold columns. */
  public static int lanes(Grid grid, int slab) {
    return Math.min(WIDTH, grid.columns() - slab * WIDTH);
  }

  public static float[][] rows(int count) {
    return new float[count][WIDTH];
  }

  public static void load(float[] plane, int slab, float[] row) {
    int lanes = Math.min(WIDTH, plane.length - slab * WIDTH);
    System.arraycopy(plane, slab * WIDTH, row, 0, lanes);
    System.arraycopy(ZEROS, lanes, row, lanes, WIDTH - lanes);
  }

  public static void load(Volume volume, int slab, float[][] rows) {
    for (int p = 0; p < volume.planes.length; p++) {
      load(volume.planes[p], slab, rows[p]);
    }
  }

  public static void readLane(float[][] rows, int lane, float[] column) {
    for (int p = 0; p < rows.length; p++) {
      column[p] = rows[p][lane];
    }
  }

  public static void writeLane(float[] column, int lane, float[][] rows) {
    for (int p = 0; p < rows.length; p++) {
      rows[p][lane] = column[p];
    }
  }

  public static void store(float[][] rows, int slab, Volume volume) {
    int lanes = lanes(volume.grid, slab);
    for (int p = 0; p < volume.planes.length; p++) {
      System.arraycopy(rows[p], 0, volume.planes[p], slab * WIDTH, lanes);
    }
  }
}
