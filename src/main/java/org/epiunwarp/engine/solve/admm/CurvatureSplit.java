package org.epiunwarp.engine.solve.admm;

import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Curvature;

/**
 * A second splitting, {@code v = L z} with penalty μ and scaled dual w, which takes the {@link
 * Curvature} term's varying weights out of the z-step. Only {@code q = w + L z} is stored:
 *
 * <pre>a = 2 L z − q,     v = a − clamp(κ a / (μ + κ), ±τ/μ),     q ← q + ω (v − L z).</pre>
 */
final class CurvatureSplit {
  final float mu;
  final Volume q;
  private final Curvature term;
  private final float relaxation;

  CurvatureSplit(Curvature term, float relaxation, Volume start, Pool<PlaneWork> workspaces) {
    this.term = term;
    this.relaxation = relaxation;
    mu = term.typical;
    Volume curvature = start.zerosLike();
    workspaces.forEach(
        start.planes.length, (w, p) -> w.laplacian.set(curvature.planes[p], start, p));
    q = curvature;
  }

  /**
   * Updates one plane of q from that plane of L z, which is in the workspace's row, and gives its
   * part of the term's value.
   */
  double update(int plane, PlaneWork w) {
    float[] kappa = term.weights.planes[plane];
    float[] stored = q.planes[plane];
    float[] shrinkage = w.spare;
    float[] stiffness = w.otherSpare;
    Rows.sum(shrinkage, 2, w.row, -1, stored);
    Rows.multiply(shrinkage, kappa, shrinkage);
    Rows.copy(kappa, stiffness);
    Rows.add(stiffness, mu);
    Rows.divide(shrinkage, shrinkage, stiffness);
    Rows.clamp(shrinkage, -term.forceLimit / mu, term.forceLimit / mu);
    Rows.add(stored, -relaxation, stored, relaxation, w.row, -relaxation, shrinkage);
    return term.penalty(plane, w.row, w.spare, w.otherSpare);
  }
}
