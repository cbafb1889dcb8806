package org.epiunwarp.engine.solve.gaussnewton;

import org.epiunwarp.engine.algebra.Laplacian;
import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * {@code (D + U)⁻¹ D (D + Uᵀ)⁻¹} for the Hessian's diagonal D and upper triangle U: one sweep of
 * relaxation up the faces and one down, from zero. Each face waits for the last, so one thread
 * runs.
 */
final class SymmetricGaussSeidel implements Operator {
  private final NewtonSystem system;
  private final int faces;
  private final int columns;
  private final int width;
  private final float inWidth;
  private final float inDepth;
  private final float[] across;

  /** The weights κ and {@code κ L x}, kept up to date. Both are empty without a curvature term. */
  private final float[][] kappa;

  private final float[][] forces;

  SymmetricGaussSeidel(NewtonSystem system) {
    this.system = system;
    Grid grid = system.objective.grid;
    faces = grid.along.cells + 1;
    columns = grid.columns();
    width = grid.width.cells;
    inWidth = Laplacian.coupling(grid, grid.width);
    inDepth = Laplacian.coupling(grid, grid.depth);
    across = Laplacian.acrossDiagonal(grid);
    kappa = system.regulariser.weights;
    forces = new float[kappa.length][columns];
  }

  @Override
  public void apply(Volume y, Volume out) {
    float[][] coupled = system.regulariser.bands()[0].planes;
    for (float[][] planes : new float[][][] {out.planes, forces}) {
      for (float[] plane : planes) {
        Rows.clear(plane);
      }
    }
    for (int f = 0; f < faces; f++) {
      for (int c = 0; c < columns; c++) {
        relax(out.planes, coupled, f, c, y.planes[f][c]);
      }
    }
    for (int f = faces - 1; f >= 0; f--) {
      for (int c = columns - 1; c >= 0; c--) {
        relax(out.planes, coupled, f, c, y.planes[f][c]);
      }
    }
  }

  private void relax(float[][] x, float[][] coupled, int f, int c, float wanted) {
    float own = system.diagonal.planes[f][c];
    float product = own * x[f][c] + system.objective.alpha * acrossAt(x[f], c);
    product += f > 0 ? system.offDiagonal.planes[f - 1][c] * x[f - 1][c] : 0;
    product += f + 1 < faces ? system.offDiagonal.planes[f][c] * x[f + 1][c] : 0;
    if (kappa.length > 0) {
      float here = forces[f][c];
      product += acrossAt(forces[f], c);
      product += here - forces[Math.max(f - 1, 0)][c];
      product += here - forces[Math.min(f + 1, faces - 1)][c];
    }
    float step = (wanted - product) / (own + coupled[f][c]);
    x[f][c] += step;
    if (kappa.length > 0) {
      spread(f, c, step);
    }
  }

  /** One entry of L⊥ x. */
  private float acrossAt(float[] x, int c) {
    int i = c % width;
    float beside = (i > 0 ? x[c - 1] : 0) + (i < width - 1 ? x[c + 1] : 0);
    float behind = (c >= width ? x[c - width] : 0) + (c + width < columns ? x[c + width] : 0);
    return across[c] * x[c] - inWidth * beside - inDepth * behind;
  }

  /** Adds what a step at one face does to κ L x. */
  private void spread(int f, int c, float step) {
    bend(f, c, step * (across[c] + Laplacian.neighbours(f, faces)));
    for (int side = -1; side <= 1; side += 2) {
      if (f + side >= 0 && f + side < faces) {
        bend(f + side, c, -step);
      }
      if (c % width + side >= 0 && c % width + side < width) {
        bend(f, c + side, -step * inWidth);
      }
      if (c + side * width >= 0 && c + side * width < columns) {
        bend(f, c + side * width, -step * inDepth);
      }
    }
  }

  private void bend(int f, int c, float curvature) {
    forces[f][c] += kappa[f][c] * curvature;
  }
}
