package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;

/** Tries each axis as the phase-encoding one, on a coarse copy of the pair. */
public final class AxisTrial {
  private static final long MOST_CELLS = 40_000;

  /** Fewer cells than this say nothing of a field. */
  public static final int SHORTEST_COLUMN = 4;

  /** For each axis, the part of the squared difference that a field along it leaves. */
  final double[] left = new double[3];

  /** Takes a raw pair whose columns run along the last dimension. */
  public AxisTrial(Pair raw, Monitor monitor) {
    Grid grid = raw.grid().coarsenedTo(MOST_CELLS);
    Pair coarse = new Intensities(raw).scaled().averagedTo(grid);
    int[] size = {grid.width.cells, grid.depth.cells, grid.along.cells};
    double[] spacing = {grid.width.spacing, grid.depth.spacing, grid.along.spacing};
    Layout stored = new Layout(size, spacing, 2);
    float[] first = stored.toFlat(coarse.first);
    float[] second = stored.toFlat(coarse.second);
    Agreement before = new Agreement(coarse, 1);
    for (int axis = 0; axis < 3; axis++) {
      left[axis] = Double.POSITIVE_INFINITY;
      if (size[axis] >= SHORTEST_COLUMN) {
        Layout layout = new Layout(size, spacing, axis);
        Pair pair = coarse.with(layout.toVolume(first), layout.toVolume(second));
        left[axis] =
            new Agreement(pair.corrected(Pilot.field(pair, monitor)), 1).partLeftOf(before);
      }
    }
  }

  public int best() {
    int best = left[0] < left[1] ? 0 : 1;
    return left[2] < left[best] ? 2 : best;
  }
}
