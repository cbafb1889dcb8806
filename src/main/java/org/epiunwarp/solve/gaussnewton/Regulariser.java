package org.epiunwarp.solve.gaussnewton;

import org.epiunwarp.grid.Grid;
import org.epiunwarp.grid.Laplacian;
import org.epiunwarp.grid.Parallel;
import org.epiunwarp.grid.Pool;
import org.epiunwarp.grid.Rows;
import org.epiunwarp.grid.Volume;
import org.epiunwarp.model.Objective;
import org.jspecify.annotations.Nullable;

/** The constant part of the Hessian that couples columns: {@code R = α L⊥ + L diag(κ) L}. */
final class Regulariser {
  /** R's entries within the columns: {@code bands[k]} holds those between faces k apart. */
  final Volume[] bands;

  private final Grid grid;
  private final float alpha;
  private final Objective.@Nullable Curvature curvature;
  private final Pool<Laplacian> laplacians;

  /** κ L x. */
  private @Nullable Volume moments;

  Regulariser(Objective objective) {
    grid = objective.grid;
    alpha = objective.alpha;
    curvature = objective.curvature;
    laplacians = new Pool<>(() -> new Laplacian(objective.grid));
    bands = new Volume[curvature == null ? 1 : 3];
    for (int k = 0; k < bands.length; k++) {
      bands[k] = Volume.onFaces(grid);
    }
    float[] across = Laplacian.acrossDiagonal(grid);
    Parallel.forEach(grid.along.cells + 1, face -> fillBands(face, across));
  }

  /** out += R x. */
  void addTo(Volume out, Volume x) {
    int planes = x.planes.length;
    laplacians.forEach(planes, (l, p) -> l.addAcross(out.planes[p], alpha, x.planes[p]));
    if (curvature != null) {
      float[][] kappa = curvature.weights.planes;
      Volume moment = moments == null ? x.zerosLike() : moments;
      moments = moment;
      laplacians.forEach(
          planes,
          (l, p) -> {
            l.set(moment.planes[p], x, p);
            Rows.multiply(moment.planes[p], moment.planes[p], kappa[p]);
          });
      laplacians.forEach(planes, (l, p) -> l.add(out.planes[p], 1, moment, p));
    }
  }

  private void fillBands(int face, float[] across) {
    float[] diagonal = bands[0].planes[face];
    Rows.scale(diagonal, alpha, across);
    if (curvature == null) {
      return;
    }
    float[][] kappa = curvature.weights.planes;
    int faces = kappa.length;
    for (int c = 0; c < diagonal.length; c++) {
      float own = across[c] + Laplacian.neighbours(face, faces);
      diagonal[c] += own * own * kappa[face][c] + fromOtherColumns(kappa[face], c);
      diagonal[c] += face > 0 ? kappa[face - 1][c] : 0;
      if (face + 1 < faces) {
        float next = across[c] + Laplacian.neighbours(face + 1, faces);
        diagonal[c] += kappa[face + 1][c];
        bands[1].planes[face][c] = -own * kappa[face][c] - next * kappa[face + 1][c];
        bands[2].planes[face][c] = kappa[face + 1][c];
      }
    }
  }

  private float fromOtherColumns(float[] kappa, int column) {
    int width = grid.width.cells;
    float inWidth = Laplacian.coupling(grid, grid.width);
    float inDepth = Laplacian.coupling(grid, grid.depth);
    float beside =
        (column % width > 0 ? kappa[column - 1] : 0)
            + (column % width < width - 1 ? kappa[column + 1] : 0);
    float behind =
        (column >= width ? kappa[column - width] : 0)
            + (column + width < kappa.length ? kappa[column + width] : 0);
    return inWidth * inWidth * beside + inDepth * inDepth * behind;
  }
}
