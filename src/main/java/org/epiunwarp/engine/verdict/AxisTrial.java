package org.epiunwarp.engine.verdict;

import org.epiunwarp.engine.estimate.Agreement;
import org.epiunwarp.engine.match.Matching;
import org.epiunwarp.engine.match.Pilot;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;

/**
 * Tries each of a grid's axes as the phase-encoding one, on a coarse copy of the pair. They are
 * numbered 0 for along, 1 for width and 2 for depth.
 */
public final class AxisTrial {
  private static final long MOST_CELLS = 40_000;

  /** Fewer cells than this say nothing of a field. */
  public static final int SHORTEST_COLUMN = 4;

  /** For each axis, the part of the squared difference that a field along it leaves. */
  final double[] left = new double[3];

  /** Takes a pair on the robust scale. */
  AxisTrial(Pair scaled, Monitor monitor) {
    Pair coarse = scaled.coarsenedTo(MOST_CELLS);
    Agreement before = new Agreement(coarse);
    for (int axis = 0; axis < 3; axis++) {
      Pair pair = coarse.turned(axis);
      left[axis] =
          pair.grid().along.cells < SHORTEST_COLUMN
              ? Double.POSITIVE_INFINITY
              : new Agreement(pair.corrected(Pilot.field(pair, monitor))).partLeftOf(before);
    }
  }

  /** The axis along which a raw pair fits best. */
  public static int best(Pair raw, Monitor monitor) {
    return new AxisTrial(Matching.scaled(raw), monitor).best();
  }

  int best() {
    int best = left[1] < left[2] ? 1 : 2;
    return left[0] < left[best] ? 0 : best;
  }
}
