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

  /** Updates one plane of q from that plane of L z, and gives its part of the term's value. */
  double update(int plane, float[] curvature, float[] spare) {
    float[] stored = q.planes[plane];
    Rows.sum(spare, 2, curvature, -1, stored);
    shrinkage(spare, term.weights.planes[plane], mu, term.forceLimit / mu);
    Rows.add(stored, -relaxation, stored, relaxation, curvature, -relaxation, spare);
    term.penalties(plane, curvature, spare);
    return Rows.total(spare);
  }

  /** Replaces a by a − v. */
  private static void shrinkage(float[] a, float[] kappa, float mu, float most) {
    for (int i = 0; i < a.length; i++) {
      a[i] = Math.max(-most, Math.min(most, kappa[i] * a[i] / (mu + kappa[i])));
    }
  }
}
