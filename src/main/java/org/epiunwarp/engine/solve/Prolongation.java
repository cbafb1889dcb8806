package org.epiunwarp.engine.solve;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Objective;

/** Carries a field to a finer grid, and to that grid's cells as its unit. */
public final class Prolongation {
  private Prolongation() {}

  /** The curvature term would pay dearly for linear interpolation's kinks. */
  public static Volume to(Objective finer, Volume field) {
    return to(finer.grid, field, finer.curvature == null ? Kernel.LINEAR : Kernel.CUBIC);
  }

  public static Volume to(Grid finer, Volume field, Kernel kernel) {
    double cellsPerCell = (double) finer.along.cells / field.grid.along.cells;
    return Resampling.toFaces(field.copy().scale(cellsPerCell), finer, kernel);
  }
}
