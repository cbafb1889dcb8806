package org.epiunwarp.engine.match;

import java.util.List;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.CurvatureProfile;
import org.epiunwarp.engine.model.Gain;
import org.epiunwarp.engine.model.Model;
import org.epiunwarp.engine.model.Objective;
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

  public final Volume field;

  /** The pair with the field and the gain undone. */
  public final Pair corrected;

  /** What the fit costs: its misfit, its field's curvature and its gain. */
  final double objective;

  /** Takes a coarse pair on the robust scale. */
  public Pilot(Pair pair, Monitor monitor) {
    CurvatureProfile uniform =
        new CurvatureProfile(
            CURVATURE, CURVATURE, Float.MAX_VALUE, Volume.onCells(pair.grid().coarsenedTo(1)));
    Admm admm = new Admm(Settings.defaults().with(Setting.ITERATIONS, ITERATIONS));
    List<Objective> pyramid = Model.withCurvature(pair, BLUR, 0, 1, uniform, levels(pair.grid()));
    double[] last = new double[1];
    field = admm.minimise(pyramid, monitor.recording(step -> last[0] = step.objective));
    Gain gain = pyramid.get(pyramid.size() - 1).gain();
    corrected = gain.evened(pair.corrected(field));
    objective = last[0] + gain.cost * pair.grid().dimensionless().cellVolume();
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
