package org.epiunwarp.engine.match;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.CurvatureProfile;
import org.epiunwarp.engine.model.Model;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.solve.admm.Admm;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** A quick field with one curvature weight everywhere, for when the weights are not yet known. */
public final class Pilot {
  /** In the pair's own cells. */
  private static final double CURVATURE = 100;

  private static final double BLUR = 0.1;
  private static final int ITERATIONS = 6;

  /** The coarsest level keeps about this many cells in a column. */
  private static final int COARSEST_COLUMN = 10;

  private Pilot() {}

  /** Takes a coarse pair on the robust scale. */
  public static Volume field(Pair pair, Monitor monitor) {
    CurvatureProfile uniform =
        new CurvatureProfile(
            CURVATURE, CURVATURE, Float.MAX_VALUE, Volume.onCells(pair.grid().coarsenedTo(1)));
    Admm admm = new Admm(Settings.defaults().with(Setting.ITERATIONS, ITERATIONS));
    return admm.minimise(
        Model.withCurvature(pair, BLUR, 0, 1, uniform, levels(pair.grid())), monitor.silenced());
  }

  /** Enough levels that the largest displacements shrink to about a cell. */
  public static int levels(Grid grid) {
    int levels = 1;
    for (int cells = grid.along.cells; cells >= 2 * COARSEST_COLUMN; cells = (cells + 1) / 2) {
      levels++;
    }
    return levels;
  }
}
