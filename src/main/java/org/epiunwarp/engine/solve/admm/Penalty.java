package org.epiunwarp.engine.solve.admm;

import org.epiunwarp.settings.RhoRule;

/** The penalty ρ, and the rules that change it. */
final class Penalty {
  /** Residual balancing acts once one residual is this many times the other. */
  private static final double IMBALANCE = 10;

  private static final double BALANCING_FACTOR = 1.3;
  private static final double RISING_FACTOR = 2;

  /** Beyond these, single precision loses the other terms beside ρ, or ρ beside them. */
  private static final double LEAST = 1e-3;

  private static final double MOST = 1e9;

  double rho;
  private final RhoRule rule;
  private final double start;
  private double lastObjective;
  private int iteration;

  Penalty(RhoRule rule, double start) {
    this.rule = rule;
    this.start = start;
    rho = start;
  }

  void beginLevel() {
    iteration = 0;
    if (rule == RhoRule.RISING) {
      rho = start;
    }
  }

  void update(double objective, double primal, double dual) {
    if (rule == RhoRule.RISING) {
      // The problem is not convex, and ADMM needs a large enough ρ to settle. The first steps, with
      // no dual yet, may rise harmlessly.
      if (++iteration > 3 && objective > lastObjective) {
        rho = Math.min(MOST, rho * RISING_FACTOR);
      }
      lastObjective = objective;
    } else if (rule != RhoRule.FIXED) {
      if (primal > IMBALANCE * dual) {
        rho = Math.min(MOST, rho * BALANCING_FACTOR);
      } else if (dual > IMBALANCE * primal) {
        double floor = rule == RhoRule.FLOOR ? Math.min(start, Admm.PUBLISHED_FLOOR) : LEAST;
        rho = Math.max(floor, rho / BALANCING_FACTOR);
      }
    }
  }
}
