package org.epiunwarp.engine.solve.gaussnewton;

import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.algebra.SpectralSolver;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Curvature;

/**
 * {@link BlockJacobi} plus the inverse of a Hessian with constant weights, by cosine transform. The
 * curvature term ties columns so tightly that block-Jacobi hardly sees error that is smooth across
 * them, and that is the error which the second part removes.
 */
final class TwoScale implements Operator {
  /** Stands for the distance's pull on a column's position, and on its slope. */
  static final float PULL = 300;

  static final float TENSION = 3000;

  private final BlockJacobi blocks;
  private final SpectralSolver spectral;
  private final float alpha;
  private final float mu;
  private final Volume smooth;

  TwoScale(NewtonSystem system) {
    Curvature term = system.objective.curvature;
    blocks = new BlockJacobi(system);
    spectral = new SpectralSolver(system.objective.grid);
    alpha = system.objective.alpha;
    mu = term == null ? 0 : term.typical;
    smooth = system.gradient.zerosLike();
  }

  @Override
  public void apply(Volume x, Volume out) {
    blocks.apply(x, out);
    smooth.set(x);
    spectral.solve(smooth, PULL, alpha + TENSION, alpha, mu);
    out.setSum(1, out, 1, smooth);
  }
}
