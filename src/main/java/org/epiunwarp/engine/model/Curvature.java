package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * The curvature term {@code Σ ψ(L b)}. At each face ψ is Huber's function: {@code ½ κ v²} while the
 * force {@code ψ′ = κ v} is below a limit τ, and linear beyond.
 *
 * <p>The field's sources are few and strong. The limit lets the data place one where the weights κ
 * expected none, and keeps the term convex.
 */
public final class Curvature {
  /** κ, on the faces. */
  public final Volume weights;

  /** The geometric mean of the lowest and the highest κ. */
  public final float typical;

  /** τ. */
  public final float forceLimit;

  public Curvature(Volume weights, double typical, double forceLimit) {
    this.weights = weights;
    this.typical = (float) typical;
    this.forceLimit = (float) forceLimit;
  }

  /** Σ ψ(v) over one plane, as {@code ψ′·(v − ψ′/2κ)}. It overwrites two spare rows. */
  public double penalty(int plane, float[] v, float[] force, float[] spare) {
    float[] kappa = weights.planes[plane];
    Rows.multiply(force, kappa, v);
    Rows.clamp(force, -forceLimit, forceLimit);
    Rows.divide(spare, force, kappa);
    Rows.sum(spare, 1, v, -0.5f, spare);
    return Rows.dot(force, spare);
  }

  /**
   * Writes {@code ψ′(v) / v} for one plane: the weights of the parabolas that bound ψ from above.
   */
  public void secantWeights(int plane, float[] v, float[] out) {
    float[] kappa = weights.planes[plane];
    float limit = forceLimit;
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.min(kappa[i], limit / Math.abs(v[i]));
    }
  }
}
