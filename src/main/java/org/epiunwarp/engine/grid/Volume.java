package org.epiunwarp.engine.grid;

import java.util.function.Consumer;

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
    return map(plane -> {});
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

  /** Multiplies in place, and returns this volume. */
  public Volume multiply(Volume factors) {
    Parallel.forEach(planes.length, p -> Rows.multiply(planes[p], planes[p], factors.planes[p]));
    return this;
  }

  /** A copy with a constant added, or this very volume if the constant is zero. */
  public Volume plus(float constant) {
    return constant == 0 ? this : map(plane -> Rows.add(plane, constant));
  }

  /** Divides in place, and returns this volume. */
  public Volume divide(Volume divisors) {
    Parallel.forEach(planes.length, p -> Rows.divide(planes[p], planes[p], divisors.planes[p]));
    return this;
  }

  /** A mask: 1 where the values pass a threshold, and 0 elsewhere. */
  public Volume above(float threshold) {
    return map(
        plane -> {
          for (int c = 0; c < plane.length; c++) {
            plane[c] = plane[c] > threshold ? 1 : 0;
          }
        });
  }

  /** A copy that rises from 0 at one value to 1 at another, and is level beyond them. */
  public Volume ramp(float low, float high) {
    return map(
        plane -> {
          Rows.add(plane, -low);
          Rows.scale(plane, 1 / (high - low), plane);
          Rows.clamp(plane, 0, 1);
        });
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

  /** Each column's sum, as a plane. */
  public float[] columnSums() {
    float[] sums = new float[grid.columns()];
    for (float[] plane : planes) {
      Rows.add(sums, 1, plane);
    }
    return sums;
  }

  /** The sums of the values' magnitudes. */
  public float[] magnitudeSums() {
    float[] sums = new float[grid.columns()];
    float[] magnitudes = new float[sums.length];
    for (float[] plane : planes) {
      Rows.magnitude(magnitudes, plane);
      Rows.add(sums, 1, magnitudes);
    }
    return sums;
  }

  /** A copy with each plane changed while it is in cache. */
  public Volume map(Consumer<float[]> change) {
    float[][] copies = new float[planes.length][];
    Parallel.forEach(
        planes.length,
        p -> {
          copies[p] = planes[p].clone();
          change.accept(copies[p]);
        });
    return new Volume(grid, copies);
  }

  /** The same cells with their columns along axis 0, 1 or 2: this grid's along, width or depth. */
  public Volume turned(int axis) {
    return axis == 0 ? this : Layout.of(grid, axis).toVolume(Layout.of(grid, 0).toFlat(this));
  }

  /** The mirror image along axis 0, 1 or 2. */
  public Volume mirrored(int axis) {
    Volume image = zerosLike();
    int width = grid.width.cells;
    int depth = grid.depth.cells;
    for (int p = 0; p < planes.length; p++) {
      float[] source = planes[axis == 0 ? planes.length - 1 - p : p];
      for (int k = 0; k < depth; k++) {
        int start = (axis == 2 ? depth - 1 - k : k) * width;
        for (int i = 0; i < width; i++) {
          image.planes[p][k * width + i] = source[start + (axis == 1 ? width - 1 - i : i)];
        }
      }
    }
    return image;
  }

  /** Multiplies one slice across axis 1 or 2. */
  public void scaleSlice(int axis, int slice, float factor) {
    int across = grid.axis(3 - axis).cells;
    for (float[] plane : planes) {
      for (int n = 0; n < across; n++) {
        plane[inSlice(axis, slice, n)] *= factor;
      }
    }
  }

  /** Sets one slice across axis 1 or 2, from its values plane by plane. */
  public void setSlice(int axis, int slice, float[] values) {
    int across = grid.axis(3 - axis).cells;
    for (int n = 0; n < values.length; n++) {
      planes[n / across][inSlice(axis, slice, n % across)] = values[n];
    }
  }

  private int inSlice(int axis, int slice, int n) {
    return axis == 1 ? n * grid.width.cells + slice : slice * grid.width.cells + n;
  }

  /** The bound for what is resampled from these values: 0 if none is negative, else −∞. */
  public float floor() {
    return hasNegative() ? Float.NEGATIVE_INFINITY : 0;
  }

  public boolean hasNegative() {
    return Parallel.sum(planes.length, p -> Rows.hasNegative(planes[p]) ? 1 : 0) > 0;
  }
}
