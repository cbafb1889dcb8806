package org.epiunwarp.engine.grid;

/** A box of cells. Columns run {@code along}; within a plane, {@code width} varies fastest. */
public final class Grid {
  public final Axis along;
  public final Axis width;
  public final Axis depth;

  public Grid(Axis along, Axis width, Axis depth) {
    this.along = along;
    this.width = width;
    this.depth = depth;
  }

  public int columns() {
    return width.cells * depth.cells;
  }

  public long cells() {
    return (long) columns() * along.cells;
  }

  public long faces() {
    return (long) columns() * (along.cells + 1);
  }

  public double cellVolume() {
    return along.spacing * width.spacing * depth.spacing;
  }

  /** The same box with half as many cells, rounded up, on each axis that is not already short. */
  public Grid coarser() {
    return new Grid(along.coarser(), width.coarser(), depth.coarser());
  }

  /** The finest grid of this one's pyramid that has at most so many cells, or else the coarsest. */
  public Grid coarsenedTo(long mostCells) {
    return cells() <= mostCells || coarser().cells() == cells()
        ? this
        : coarser().coarsenedTo(mostCells);
  }

  /** The same cells, with lengths measured in cells along the columns. */
  public Grid dimensionless() {
    return new Grid(
        new Axis(along.cells, 1),
        new Axis(width.cells, width.spacing / along.spacing),
        new Axis(depth.cells, depth.spacing / along.spacing));
  }
}
