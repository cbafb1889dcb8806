package org.epiunwarp.engine.grid;

/** One direction of a grid: a number of cells of equal size. */
public final class Axis {
  private static final int SHORTEST_TO_HALVE = 8;

  public final int cells;
  public final double spacing;

  /** Where it begins and how far it reaches, as parts of any axis that it was cut from. */
  final double start;

  final double share;

  public Axis(int cells, double spacing) {
    this(cells, spacing, 0, 1);
  }

  private Axis(int cells, double spacing, double start, double share) {
    this.cells = cells;
    this.spacing = spacing;
    this.start = start;
    this.share = share;
  }

  /** Without so many cells at its two ends. */
  public Axis less(int before, int after) {
    int left = cells - before - after;
    return left == cells ? this : new Axis(left, spacing, start + before * cell(), left * cell());
  }

  /** A cell's length, as a part of the uncut axis. */
  double cell() {
    return share / cells;
  }

  /** In its own cells, how far beyond its start another cut of the same axis begins. */
  double offsetOf(Axis other) {
    return (other.start - start) / cell();
  }

  Axis inUnitsOf(double length) {
    return new Axis(cells, spacing / length, start, share);
  }

  public double extent() {
    return cells * spacing;
  }

  /** The same extent, cut into another number of cells. */
  public Axis withCells(int count) {
    return new Axis(count, extent() / count, start, share);
  }

  /** The position of a cell's centre, measured from the middle of the axis. */
  public double position(double cell) {
    return (cell - (cells - 1) / 2.0) * spacing;
  }

  /** The inverse of {@link #position}. */
  public double index(double position) {
    return position / spacing + (cells - 1) / 2.0;
  }

  /** The same for many, in place. */
  public void toIndices(float[] positions) {
    Rows.scale(positions, (float) (1 / spacing), positions);
    Rows.add(positions, (cells - 1) / 2f);
  }

  /** The cell nearest to an index, which may lie beyond the ends. */
  public int nearest(double index) {
    return Math.max(0, Math.min(cells - 1, (int) Math.rint(index)));
  }

  Axis coarser() {
    return cells < SHORTEST_TO_HALVE ? this : withCells((cells + 1) / 2);
  }
}
