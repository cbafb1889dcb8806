package org.epiunwarp.engine.solve.gaussnewton;

import org.epiunwarp.engine.algebra.Laplacian;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Curvature;
import org.epiunwarp.engine.model.Objective;
import org.jspecify.annotations.Nullable;

/**
 * The terms that couple columns, as a parabola that touches them at one field and bounds them from
 * above. Its Hessian is {@code R = α L⊥ + L diag(w) L}, with w the {@link Curvature} term's secant
 * weights. Without that term R is exact and constant.
 */
final class Regulariser {
  /** w, or no planes without a curvature term. */
  final float[][] weights;

  private final Grid grid;
  private final float alpha;
  private final @Nullable Curvature curvature;
  private final Pool<Laplacian> laplacians;
  private final Volume[] bands;
  private boolean bandsAreCurrent;

  /** w L x, when there is a curvature term. */
  private final @Nullable Volume forces;

  Regulariser(Objective objective) {
    grid = objective.grid;
    alpha = objective.alpha;
    curvature = objective.curvature;
    laplacians = new Pool<>(() -> new Laplacian(objective.grid));
    forces = curvature == null ? null : Volume.onFaces(grid);
    weights = curvature == null ? new float[0][] : Volume.onFaces(grid).planes;
    bands = new Volume[curvature == null ? 1 : 3];
    for (int k = 0; k < bands.length; k++) {
      bands[k] = Volume.onFaces(grid);
    }
  }

  /** Moves to a field, writes the gradient there, and gives the value. */
  double expandAt(Volume field, Volume gradient) {
    double value =
        laplacians.sum(
            field.planes.length,
            (laplacian, p) -> {
              float[] row = gradient.planes[p];
              double bending = reweigh(laplacian, field, p, row);
              Rows.clear(row);
              laplacian.addAcross(row, alpha, field.planes[p]);
              return bending + Rows.dot(row, field.planes[p]) / 2;
            });
    bandsAreCurrent &= curvature == null;
    addCurvatureTo(gradient, field);
    return value;
  }

  private double reweigh(Laplacian laplacian, Volume field, int p, float[] spare) {
    if (curvature == null || forces == null) {
      return 0;
    }
    laplacian.set(spare, field, p);
    // The forces are found afresh after this.
    double penalty = curvature.penalty(p, spare, forces.planes[p], weights[p]);
    curvature.secantWeights(p, spare, weights[p]);
    return penalty;
  }

  /** out += R x. */
  void addTo(Volume out, Volume x) {
    laplacians.forEach(x.planes.length, (l, p) -> l.addAcross(out.planes[p], alpha, x.planes[p]));
    addCurvatureTo(out, x);
  }

  private void addCurvatureTo(Volume out, Volume x) {
    Volume force = forces;
    if (force != null) {
      laplacians.forEach(
          weights.length,
          (l, p) -> {
            l.set(force.planes[p], x, p);
            Rows.multiply(force.planes[p], force.planes[p], weights[p]);
          });
      laplacians.forEach(weights.length, (l, p) -> l.add(out.planes[p], 1, force, p));
    }
  }

  /** R's entries within the columns: band k holds those between faces k apart. */
  Volume[] bands() {
    if (!bandsAreCurrent) {
      float[] across = Laplacian.acrossDiagonal(grid);
      Parallel.forEach(grid.along.cells + 1, face -> fillBands(face, across));
      bandsAreCurrent = true;
    }
    return bands;
  }

  private void fillBands(int face, float[] across) {
    float[] diagonal = bands[0].planes[face];
    Rows.scale(diagonal, alpha, across);
    if (curvature == null) {
      return;
    }
    int faces = weights.length;
    for (int c = 0; c < diagonal.length; c++) {
      float own = across[c] + Laplacian.neighbours(face, faces);
      diagonal[c] += own * own * weights[face][c] + fromOtherColumns(weights[face], c);
      diagonal[c] += face > 0 ? weights[face - 1][c] : 0;
      if (face + 1 < faces) {
        float next = across[c] + Laplacian.neighbours(face + 1, faces);
        diagonal[c] += weights[face + 1][c];
        bands[1].planes[face][c] = -own * weights[face][c] - next * weights[face + 1][c];
        bands[2].planes[face][c] = weights[face + 1][c];
      }
    }
  }

  private float fromOtherColumns(float[] plane, int column) {
    int width = grid.width.cells;
    float inWidth = Laplacian.coupling(grid, grid.width);
    float inDepth = Laplacian.coupling(grid, grid.depth);
    float beside =
        (column % width > 0 ? plane[column - 1] : 0)
            + (column % width < width - 1 ? plane[column + 1] : 0);
    float behind =
        (column >= width ? plane[column - width] : 0)
            + (column + width < plane.length ? plane[column + width] : 0);
    return inWidth * inWidth * beside + inDepth * inDepth * behind;
  }
}
