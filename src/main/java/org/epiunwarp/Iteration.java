package org.epiunwarp;

import java.util.Map;
import org.epiunwarp.engine.solve.Step;

/** One iteration of a solver. */
public final class Iteration {
  private final Step step;

  Iteration(Step step) {
    this.step = step;
  }

  /** Counted from 1, the coarsest. */
  public int level() {
    return step.level;
  }

  /** Counted from 1 on each level. Gauss-Newton also reports its starting point, as 0. */
  public int iteration() {
    return step.iteration;
  }

  /** Gauss-Newton's objective after the iteration, or ADMM's before it. */
  public double objective() {
    return step.objective;
  }

  /**
   * The solver's own figures, in a fixed order. ADMM gives {@code primal_residual}, {@code
   * dual_residual} and {@code rho}. Gauss-Newton gives {@code pcg_iterations}, {@code
   * gradient_norm} and {@code step_length}.
   */
  public Map<String, Double> figures() {
    return step.figures;
  }
}
