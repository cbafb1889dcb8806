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
  /**
   * A step in the gain costs as much as one in the field. A level of more cells than this does
   * without one as soon as it is found to be less than this: the scans then have one coil profile.
   */
  private static final long LARGE = 120_000;

  private static final double NEGLIGIBLE_GAIN = 0.005;

  public final Grid grid;
  public final float alpha;

  /** Absent in the paper's model. */
  public final @Nullable Curvature curvature;

  public final float slopeLimit;
  final Distance distance;
  private boolean gainHeld;
  private int pause;
  private int stepsToWait;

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
    gainHeld = false;
  }

  /** Adopts a gain for good: a part of a level sees too little to fit its own. */
  public void hold(Gain coarser) {
    adopt(coarser);
    gainHeld = true;
  }

  /**
   * Takes one step in the gain, for a field that is held still. While the gain stays negligible,
   * ever more calls are passed over.
   */
  public void refitGain(Volume field) {
    if (!gainHeld && stepsToWait-- <= 0) {
      adopt(distance.improvedGain(field));
      pause = isNegligible(gain()) ? 2 * pause + 1 : 0;
      stepsToWait = pause;
    }
  }

  /** Goes on with a gain, such as the one that a coarser level ended with. */
  public void adopt(Gain found) {

    boolean needless = grid.cells() > LARGE && isNegligible(found);
    setGain(needless ? Gain.NONE : found.on(grid));
    gainHeld = needless;
  }

  private static boolean isNegligible(Gain gain) {
    return Math.abs(gain.level() - 1) + gain.shading() + gain.contrast() < NEGLIGIBLE_GAIN;
  }
}
