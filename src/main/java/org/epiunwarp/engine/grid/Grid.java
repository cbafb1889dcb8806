package org.epiunwarp.engine.grid;

import java.util.Arrays;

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

  /** Axis 0 is along, 1 is width, and 2 is depth. */
  public Axis axis(int number) {
    return number == 0 ? along : number == 1 ? width : depth;
  }

  public int columns() {
    return width.cells * depth.cells;
  }

  public long cells() {
    return (long) columns() * along.cells;
  }

  /** Whether its cells are larger than another's, though either may be a {@link Crop}. */
  public boolean isCoarserThan(Grid other) {
    return along.cell() * width.cell() * depth.cell()
        > (1 + 1e-9) * other.along.cell() * other.width.cell() * other.depth.cell();
  }

  /** Whether it is the same cut of the same cells, in any unit. */
  public boolean hasCellsOf(Grid other) {
    return cells() == other.cells()
        && !isCoarserThan(other)
        && !other.isCoarserThan(this)
        && width.start == other.width.start
        && depth.start == other.depth.start;
  }

  public long faces() {
    return (long) columns() * (along.cells + 1);
  }

  /**
   * A step through the cells that visits at most so many. It is odd, so as not to follow the rows.
   */
  public int strideFor(long mostCells) {
    return (int) ((cells() + mostCells - 1) / mostCells) | 1;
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

  /** The same box, with any shorter cells lengthened to about that size. */
  public Grid withCellsOfAtLeast(double size) {
    Axis[] axes = new Axis[3];
    Arrays.setAll(
        axes,
        a ->
            axis(a)
                .withCells(
                    (int)
                        Math.max(1, Math.min(axis(a).cells, Math.round(axis(a).extent() / size)))));
    return new Grid(axes[0], axes[1], axes[2]);
  }

  /** The same cells, with lengths measured in cells along the columns. */
  public Grid dimensionless() {
    return inUnitsOf(along.spacing);
  }

  public Grid inUnitsOf(double length) {
    return new Grid(along.inUnitsOf(length), width.inUnitsOf(length), depth.inUnitsOf(length));
  }
}
