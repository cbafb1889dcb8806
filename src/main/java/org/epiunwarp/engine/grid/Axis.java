package org.epiunwarp.engine.grid;

/** One direction of a grid: a number of cells of equal size. */
public final class Axis {
  private static final int SHORTEST_TO_HALVE = 8;

  public final int cells;
  public final double spacing;

  public Axis(int cells, double spacing) {
    this.cells = cells;
    this.spacing = spacing;
  }

  public double extent() {
    return cells * spacing;
  }

  /** The same extent, cut into another number of cells. */
  public Axis withCells(int count) {
    return new Axis(count, extent() / count);
  }

  /** The position of a cell's centre, measured from the middle of the axis. */
  public double position(double cell) {
    return (cell - (cells - 1) / 2.0) * spacing;
  }

  /** The inverse of {@link #position}. */
  public double index(double position) {
    return position / spacing + (cells - 1) / 2.0;
  }

  /** The cell nearest to an index, which may lie beyond the ends. */
  public int nearest(double index) {
    return Math.max(0, Math.min(cells - 1, (int) Math.rint(index)));
  }

  Axis coarser() {
    return cells < SHORTEST_TO_HALVE ? this : withCells((cells + 1) / 2);
  }
}
