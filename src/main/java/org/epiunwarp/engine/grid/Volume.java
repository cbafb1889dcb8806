package org.epiunwarp.engine.grid;

/** Values at a grid's cell centres, or on the faces between the cells of each column. */
public final class Volume {
  public final Grid grid;

  /** Indexed by the position along the columns, then by column. */
  public final float[][] planes;

  Volume(Grid grid, float[][] planes) {
    this.grid = grid;
    this.planes = planes;
  }

  public static Volume onCells(Grid grid) {
    return zeros(grid, grid.along.cells);
  }

  public static Volume onFaces(Grid grid) {
    return zeros(grid, grid.along.cells + 1);
  }

  private static Volume zeros(Grid grid, int count) {
    float[][] planes = new float[count][];
    // Touching fresh memory is slow enough to share out.
    Parallel.forEach(count, p -> planes[p] = new float[grid.columns()]);
    return new Volume(grid, planes);
  }

  public boolean isOnFaces() {
    return planes.length > grid.along.cells;
  }

  public Volume zerosLike() {
    return zeros(grid, planes.length);
  }

  public Volume copy() {
    float[][] copies = new float[planes.length][];
    Parallel.forEach(planes.length, p -> copies[p] = planes[p].clone());
    return new Volume(grid, copies);
  }

  /** A view of the same values on a grid of the same cells in other units. */
  public Volume withGrid(Grid rescaled) {
    return new Volume(rescaled, planes);
  }

  public void set(Volume other) {
    Parallel.forEach(planes.length, p -> Rows.copy(other.planes[p], planes[p]));
  }

  /** Multiplies in place, and returns this volume. */
  public Volume scale(double factor) {
    Parallel.forEach(planes.length, p -> Rows.scale(planes[p], (float) factor, planes[p]));
    return this;
  }

  /** Sets this to {@code a·x + b·y}. Either may be this volume. */
  public void setSum(double a, Volume x, double b, Volume y) {
    Parallel.forEach(
        planes.length, p -> Rows.sum(planes[p], (float) a, x.planes[p], (float) b, y.planes[p]));
  }

  public double dot(Volume other) {
    return Parallel.sum(planes.length, p -> Rows.dot(planes[p], other.planes[p]));
  }

  public double norm() {
    return Math.sqrt(dot(this));
  }

  public double sum() {
    return Parallel.sum(planes.length, p -> Rows.total(planes[p]));
  }

  /** The bound for what is resampled from these values: 0 if none is negative, else −∞. */
  public float floor() {
    return hasNegative() ? Float.NEGATIVE_INFINITY : 0;
  }

  public boolean hasNegative() {
    return Parallel.sum(planes.length, p -> Rows.hasNegative(planes[p]) ? 1 : 0) > 0;
  }
}
