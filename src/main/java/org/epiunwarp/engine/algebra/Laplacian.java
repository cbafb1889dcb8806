package org.epiunwarp.engine.algebra;

import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * The negative Laplacian with Neumann boundaries, {@code L = L∥ + L⊥}, one plane at a time.
 *
 * <p>With δ the differences of neighbours and h the spacings, {@code L∥ = δ₁ᵀδ₁} acts along the
 * columns and {@code L⊥ = (h₁/h₂)² δ₂ᵀδ₂ + (h₁/h₃)² δ₃ᵀδ₃} across them. An instance is a workspace
 * for one thread.
 */
public final class Laplacian {
  private final Grid grid;
  private final float[] before;
  private final float[] after;

  public Laplacian(Grid grid) {
    this.grid = grid;
    before = new float[grid.columns()];
    after = new float[grid.columns()];
  }

  /** The coupling {@code (h₁/h)²} between neighbours on one of a grid's axes. */
  public static float coupling(Grid grid, Axis axis) {
    double ratio = grid.along.spacing / axis.spacing;
    return (float) (ratio * ratio);
  }

  /** How many neighbours an index has on a line of {@code count} points. */
  public static int neighbours(int index, int count) {
    return (index > 0 ? 1 : 0) + (index < count - 1 ? 1 : 0);
  }

  /** The diagonal of L⊥, as a plane. */
  public static float[] acrossDiagonal(Grid grid) {
    int width = grid.width.cells;
    float[] diagonal = new float[grid.columns()];
    for (int column = 0; column < diagonal.length; column++) {
      diagonal[column] =
          coupling(grid, grid.width) * neighbours(column % width, width)
              + coupling(grid, grid.depth) * neighbours(column / width, grid.depth.cells);
    }
    return diagonal;
  }

  /** out = one plane of L x. */
  public void set(float[] out, Volume x, int plane) {
    Rows.clear(out);
    add(out, 1, x, plane);
  }

  /** out += weight · one plane of L x. */
  public void add(float[] out, float weight, Volume x, int plane) {
    addAcross(out, weight, x.planes[plane]);
    addAlong(out, weight, x, plane);
  }

  /** out += weight · one plane of L∥ x. */
  public static void addAlong(float[] out, float weight, Volume x, int plane) {
    float[] previous = x.planes[Math.max(plane - 1, 0)];
    float[] next = x.planes[Math.min(plane + 1, x.planes.length - 1)];
    addSecondDifference(out, weight, previous, x.planes[plane], next);
  }

  /**
   * out += weight · L⊥ x. Neighbours are copied into place, since shifted loops do not vectorise.
   */
  public void addAcross(float[] out, float weight, float[] x) {
    int width = grid.width.cells;
    int size = x.length;
    System.arraycopy(x, 0, before, 1, size - 1);
    System.arraycopy(x, 1, after, 0, size - 1);
    for (int start = 0; start < size; start += width) {
      before[start] = x[start];
      after[start + width - 1] = x[start + width - 1];
    }
    addSecondDifference(out, weight * coupling(grid, grid.width), before, x, after);

    System.arraycopy(x, 0, before, 0, width);
    System.arraycopy(x, 0, before, width, size - width);
    System.arraycopy(x, width, after, 0, size - width);
    System.arraycopy(x, size - width, after, size - width, width);
    addSecondDifference(out, weight * coupling(grid, grid.depth), before, x, after);
  }

  private static void addSecondDifference(
      float[] out, float weight, float[] previous, float[] x, float[] next) {
    for (int i = 0; i < out.length; i++) {
      out[i] += weight * ((x[i] - previous[i]) + (x[i] - next[i]));
    }
  }
}
