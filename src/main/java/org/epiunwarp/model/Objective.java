package org.epiunwarp.model;

import org.epiunwarp.grid.Grid;
import org.epiunwarp.grid.Volume;
import org.jspecify.annotations.Nullable;

/**
 * What is minimised on one level, per unit of cell volume:
 *
 * <pre>J(b) = ½‖r(b)‖² + α/2 bᵀLb + ½ Σ κ (Lb)²   subject to   |δ₁b| ≤ limit</pre>
 *
 * <p>with r the {@link Distance}'s residual, L the {@link org.epiunwarp.grid.Laplacian}, α the
 * weight of the membrane term and κ those of the {@link Curvature} term.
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

  /** Per-face weights of the curvature term, and the range that they span. */
  public static final class Curvature {
    public final Volume weights;
    public final float lowest;
    public final float highest;

    public Curvature(Volume weights, double lowest, double highest) {
      this.weights = weights;
      this.lowest = (float) lowest;
      this.highest = (float) highest;
    }
  }
}
