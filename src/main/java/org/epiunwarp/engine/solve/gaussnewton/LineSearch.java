package org.epiunwarp.engine.solve.gaussnewton;

import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Gain;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.solve.SlopeConstraint;

/**
 * Finds a step that meets the Wolfe conditions, by bisection from the full step. A field that folds
 * has an infinite objective, so is never accepted.
 *
 * <p>A model with a slope limit below 1 has its trials projected onto it. Then one column that
 * wants to fold does not shorten the step of all the others.
 */
final class LineSearch {
  private static final double SUFFICIENT_DECREASE = 1e-4;
  private static final double CURVATURE = 0.9;
  private static final int MOST_TRIALS = 20;
  private static final double LONGEST = 4;

  private final NewtonSystem system;
  private final Volume start;
  private final Volume startGradient;

  /** The last step, and the objective at its end. */
  final Volume moved;

  double value;

  LineSearch(NewtonSystem system, double value) {
    this.system = system;
    this.value = value;
    start = system.gradient.zerosLike();
    startGradient = start.zerosLike();
    moved = start.zerosLike();
  }

  /**
   * Moves the field and the system against {@code ascent}. Gives the step length, or 0 for none.
   */
  double search(Volume field, Volume ascent, Monitor monitor) {
    start.set(field);
    startGradient.set(system.gradient);
    double startValue = value;
    double tooShort = 0;
    double tooLong = Double.POSITIVE_INFINITY;
    double length = 1;
    for (int trial = 0; trial < MOST_TRIALS && length <= LONGEST; trial++) {
      monitor.checkpoint();
      moveTo(field, ascent, length);
      double slope = Math.min(0, startGradient.dot(moved));
      if (!(value < startValue + SUFFICIENT_DECREASE * slope)) {
        tooLong = length;
      } else if (system.gradient.dot(moved) < CURVATURE * slope) {
        tooShort = length;
      } else {
        return length;
      }
      length = Double.isFinite(tooLong) ? (tooShort + tooLong) / 2 : 2 * length;
    }
    moveTo(field, ascent, tooShort);
    return tooShort;
  }

  private void moveTo(Volume field, Volume ascent, double length) {
    field.setSum(1, start, -length, ascent);
    if (system.objective.slopeLimit < 1 && length > 0) {
      SlopeConstraint.project(field, system.objective.slopeLimit);
    }
    moved.setSum(1, field, -1, start);
    value = system.expandAt(field);
  }

  /** The objective with the gain's cost, which no step in the field changes. */
  double total() {
    return value + system.objective.gain().cost;
  }

  /** Takes a step in the gain, if that lowers the total. */
  void refitGain(Volume field) {
    double before = total();
    Gain kept = system.objective.gain();
    system.objective.refitGain(field);
    value = system.expandAt(field);
    if (!(total() <= before)) {
      system.objective.setGain(kept);
      value = system.expandAt(field);
    }
  }
}
