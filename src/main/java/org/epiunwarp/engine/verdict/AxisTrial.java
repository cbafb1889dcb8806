package org.epiunwarp.engine.verdict;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Matching;
import org.epiunwarp.engine.match.Pilot;
import org.epiunwarp.engine.model.Coverage;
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

  /** For each axis, what a field along it leaves. */
  final double[] left = new double[3];

  /** Takes a pair on the robust scale. */
  AxisTrial(Pair scaled, Monitor monitor) {
    Pair coarse = scaled.coarsenedTo(MOST_CELLS);
    Arrays.setAll(left, axis -> left(coarse.turned(axis), monitor));
  }

  /**
   * The squared difference that a field along the columns leaves. What their sums differ by is
   * added: no true field changes them, but a fit along a slab's short axis can draw signal in over
   * its ends.
   */
  static double left(Pair scaled, Monitor monitor) {
    Pair pair = scaled.coarsenedTo(MOST_CELLS).covering(Coverage.WHOLE);
    int cells = pair.grid().along.cells;
    if (cells < SHORTEST_COLUMN) {
      return Double.POSITIVE_INFINITY;
    }
    Volume after = new Pilot(pair, monitor).corrected.difference();
    float[] sums = pair.difference().columnSums();
    return after.dot(after) + Rows.dot(sums, sums) / cells;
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
