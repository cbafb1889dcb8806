package org.epiunwarp.engine.algebra;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * Solves {@code (c I + a∥ L∥ + a⊥ L⊥ + μ L²) x = y} on the faces of a grid, for constant weights
 * and the {@link Laplacian} L.
 *
 * <p>The cosine transform of each plane turns L⊥ into a number λ per frequency. What is left along
 * the columns is pentadiagonal, or diagonal when {@code a∥ = μ = 0}.
 */
public final class SpectralSolver {
  private final Grid grid;
  private final int faces;
  private final PlaneTransform transform;
  private final float[] eigenvalues;
  private final float[] inverseWeights;
  private final Pool<Workspace> workspaces;

  public SpectralSolver(Grid grid) {
    this.grid = grid;
    faces = grid.along.cells + 1;
    transform = new PlaneTransform(grid);
    int width = grid.width.cells;
    int depth = grid.depth.cells;
    eigenvalues = new float[grid.columns()];
    inverseWeights = new float[grid.columns()];
    double[] ofDepth = new double[depth];
    Arrays.setAll(
        ofDepth, k -> Laplacian.coupling(grid, grid.depth) * CosineTransform.eigenvalue(k, depth));
    for (int i = 0; i < width; i++) {
      double ofWidth = Laplacian.coupling(grid, grid.width) * CosineTransform.eigenvalue(i, width);
      for (int k = 0; k < depth; k++) {
        eigenvalues[i * depth + k] = (float) (ofWidth + ofDepth[k]);
        inverseWeights[i * depth + k] =
            (float)
                (CosineTransform.inverseWeight(i, width) * CosineTransform.inverseWeight(k, depth));
      }
    }
    workspaces = new Pool<>(() -> new Workspace(grid.along.cells + 1));
  }

  /** Replaces y by x. */
  public void solve(Volume y, float c, float along, float across, float mu) {
    transform.forward(y);
    workspaces.forEach(
        Slab.count(grid),
        (w, slab) -> {
          Slab.load(eigenvalues, slab, w.lambda);
          Slab.load(inverseWeights, slab, w.weight);
          Slab.load(y, slab, w.x);
          for (int i = 0; i < Slab.WIDTH; i++) {
            w.shift[i] = c + (across + mu * w.lambda[i]) * w.lambda[i];
            w.tension[i] = along + 2 * mu * w.lambda[i];
          }
          boolean diagonal = along == 0 && mu == 0;
          if (diagonal) {
            Rows.divide(w.weight, w.weight, w.shift);
          }
          for (float[] row : w.x) {
            Rows.multiply(row, row, w.weight);
          }
          if (!diagonal) {
            assemble(w, mu);
            w.matrices.factor();
            w.matrices.solve(w.x);
          }
          Slab.store(w.x, slab, y);
        });
    transform.transposed(y);
  }

  /** shift·I + tension·L∥ + μ·L∥², where L∥ has the neighbour counts on its diagonal. */
  private void assemble(Workspace w, float mu) {
    float[][][] bands = w.matrices.bands;
    for (int f = 0; f < faces; f++) {
      int here = Laplacian.neighbours(f, faces);
      Rows.sum(bands[0][f], 1, w.shift, here, w.tension);
      Rows.add(bands[0][f], mu * (here * here + here));
      Rows.scale(bands[1][f], -1, w.tension);
      Rows.add(bands[1][f], -mu * (here + Laplacian.neighbours(f + 1, faces)));
      Rows.fill(bands[2][f], mu);
    }
  }

  private static final class Workspace {
    final float[] lambda = new float[Slab.WIDTH];
    final float[] weight = new float[Slab.WIDTH];
    final float[] shift = new float[Slab.WIDTH];
    final float[] tension = new float[Slab.WIDTH];
    final float[][] x;
    final ColumnMatrices matrices;

    Workspace(int faces) {
      x = Slab.rows(faces);
      matrices = new ColumnMatrices(faces, 2);
    }
  }
}
