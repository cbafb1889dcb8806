package org.epiunwarp.engine.solve;

/**
 * The quadratic programme of one column, by a primal active-set method:
 *
 * <pre>minimise   ½ (y − y*)ᵀ H (y − y*)   subject to   |yᵢ₊₁ − yᵢ| ≤ limit</pre>
 *
 * <p>H is tridiagonal and positive definite, and y* is the unconstrained minimiser. An active
 * constraint ties two neighbouring faces together. Merging tied faces keeps the system tridiagonal,
 * and gives the same step as the paper's Schur complement.
 *
 * <p>An instance is a workspace for one thread.
 */
final class ColumnQp {
  /** Multipliers this small, relative to H, are rounding. */
  private static final double SLACK = 1e-9;

  final double[] diagonal;

  /** H's entries between each face and the next. */
  final double[] offDiagonal;

  /** y* on the way in, and the solution on the way out. */
  final double[] y;

  private final int cells;
  private final double limit;

  /** For each cell, the sign of the bound that its slope is held at, or 0. */
  private final int[] active;

  /** The slopes of the current feasible point. */
  private final double[] slopes;

  /** {@code e = y − y*} at the minimiser for the current active set. */
  private final double[] error;

  private final double[] pivots;
  private final double[] loads;

  ColumnQp(int cells, double limit) {
    this.cells = cells;
    this.limit = limit;
    diagonal = new double[cells + 1];
    offDiagonal = new double[cells + 1];
    y = new double[cells + 1];
    active = new int[cells + 1];
    slopes = new double[cells];
    error = new double[cells + 1];
    pivots = new double[cells + 1];
    loads = new double[cells + 1];
  }

  void solve() {
    for (int i = 0; i < cells; i++) {
      double slope = y[i + 1] - y[i];
      active[i] = slope > limit ? 1 : slope < -limit ? -1 : 0;
      slopes[i] = active[i] == 0 ? slope : active[i] * limit;
    }
    // The bound only guards against cycling. Every pass ends at a feasible point.
    for (int pass = 0; pass < 4 * cells; pass++) {
      solveWithActiveSet();
      if (advance() && !release()) {
        break;
      }
    }
    y[0] += error[0];
    for (int i = 0; i < cells; i++) {
      y[i + 1] = y[i] + slopes[i];
    }
  }

  /** Each run of tied faces is one unknown, kept at its last face, plus fixed offsets. */
  private void solveWithActiveSet() {
    error[cells] = 0;
    for (int i = cells - 1; i >= 0; i--) {
      error[i] = active[i] == 0 ? 0 : error[i + 1] + (y[i + 1] - y[i]) - active[i] * limit;
    }
    double pivot = 0;
    double load = 0;
    for (int f = 0; f <= cells; f++) {
      pivot += diagonal[f];
      load -= gradient(f);
      if (active[f] != 0) {
        pivot += 2 * offDiagonal[f];
      } else {
        pivots[f] = offDiagonal[f] / pivot;
        loads[f] = load / pivot;
        pivot = -offDiagonal[f] * pivots[f];
        load = -offDiagonal[f] * loads[f];
      }
    }
    double unknown = 0;
    for (int f = cells; f >= 0; f--) {
      if (active[f] == 0) {
        unknown = loads[f] - pivots[f] * unknown;
      }
      error[f] += unknown;
    }
  }

  /** One entry of H e. */
  private double gradient(int f) {
    return diagonal[f] * error[f]
        + (f > 0 ? offDiagonal[f - 1] * error[f - 1] : 0)
        + (f < cells ? offDiagonal[f] * error[f + 1] : 0);
  }

  /** Moves towards the minimiser. Gives false if a constraint, now active, was in the way. */
  private boolean advance() {
    double step = 1;
    int blocking = -1;
    for (int i = 0; i < cells; i++) {
      double wanted = wantedSlope(i);
      if (active[i] == 0 && Math.abs(wanted) > limit) {
        double allowed = (Math.copySign(limit, wanted) - slopes[i]) / (wanted - slopes[i]);
        if (allowed < step) {
          step = allowed;
          blocking = i;
        }
      }
    }
    for (int i = 0; i < cells; i++) {
      slopes[i] += step * (wantedSlope(i) - slopes[i]);
    }
    if (blocking >= 0) {
      active[blocking] = wantedSlope(blocking) > 0 ? 1 : -1;
    }
    return blocking < 0;
  }

  private double wantedSlope(int i) {
    return (y[i + 1] - y[i]) + (error[i + 1] - error[i]);
  }

  /** Frees the constraints that pull inwards. The multipliers are the running sums of H e. */
  private boolean release() {
    boolean released = false;
    double multiplier = 0;
    for (int i = 0; i < cells; i++) {
      multiplier += gradient(i);
      if (active[i] * multiplier < -SLACK * diagonal[i]) {
        active[i] = 0;
        released = true;
      }
    }
    return released;
  }
}
