package org.epiunwarp.solve.admm;

import org.epiunwarp.grid.Pool;
import org.epiunwarp.grid.Rows;
import org.epiunwarp.grid.Volume;
import org.epiunwarp.model.Objective;

/**
 * A second splitting, {@code v = L z} with penalty μ and scaled dual w, which takes the varying
 * weights κ out of the z-step. Only {@code q = w + L z} is stored:
 *
 * <pre>v = μ/(μ + κ) · (2 L z − q),     q ← q + ω (v − L z).</pre>
 */
final class CurvatureSplit {
  /** Where μ lies between the lowest and the highest weight, on a logarithmic scale. */
  private static final double BALANCE = 0.5;

  final float mu;
  final Volume q;
  private final Volume weights;
  private final float relaxation;

  CurvatureSplit(
      Objective.Curvature term, float relaxation, Volume start, Pool<PlaneWork> workspaces) {
    mu = (float) (term.lowest * StrictMath.pow(term.highest / term.lowest, BALANCE));
    weights = term.weights;
    this.relaxation = relaxation;
    Volume curvature = start.zerosLike();
    workspaces.forEach(
        start.planes.length, (w, p) -> w.laplacian.set(curvature.planes[p], start, p));
    q = curvature;
  }

  /** Updates one plane of q from that plane of L z, and gives its part of {@code ½ Σ κ (L z)²}. */
  double update(int plane, float[] curvature, float[] spare) {
    float[] kappa = weights.planes[plane];
    relax(q.planes[plane], kappa, curvature, mu, relaxation);
    Rows.multiply(spare, kappa, curvature);
    return Rows.dot(spare, curvature) / 2;
  }

  private static void relax(float[] q, float[] kappa, float[] curvature, float mu, float omega) {
    for (int i = 0; i < q.length; i++) {
      float c = curvature[i];
      q[i] += omega * (mu * (c + c - q[i]) / (mu + kappa[i]) - c);
    }
  }
}
