package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/**
 * What is minimised on one level, per unit of cell volume:
 *
 * <pre>J(b) = ½‖r(b)‖² + α/2 bᵀLb + Σ ψ(Lb)   subject to   |δ₁b| ≤ limit</pre>
 *
 * <p>with r the {@link Distance}'s residual, L the {@link org.epiunwarp.engine.algebra.Laplacian},
 * α the weight of the membrane term and ψ the {@link Curvature} term. The default model's r also
 * depends on a {@link Gain}, which the solver refits between its steps in b.
 */
public final class Objective {
  public final Grid grid;
  public final float alpha;

  /** Absent in the paper's model. */
  public final @Nullable Curvature curvature;

  public final float slopeLimit;
  final Distance distance;

  public Objective(
      Grid grid, Distance distance, double alpha, @Nullable Curvature curvature, double limit) {
    this.grid = grid;
    this.distance = distance;
    this.alpha = (float) alpha;
    this.curvature = curvature;
    this.slopeLimit = (float) limit;
  }

  public Gain gain() {
    return distance.gain;
  }

  public void setGain(Gain gain) {
    distance.gain = gain;
  }

  /** Starts this level from the gain that a coarser one ended with. */
  public void inherit(Gain coarser) {
    setGain(coarser.on(grid));
  }

  /** Takes one step in the gain, for a field that is held still. */
  public void refitGain(Volume field) {
    setGain(distance.improvedGain(field));
  }
}
