package org.epiunwarp.engine.solve.admm;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.solve.Prolongation;
import org.epiunwarp.settings.Restart;

/** The field b, its smooth copy z, and the dual variable u, which is scaled by 1/ρ. */
final class Iterate {
  final Volume b;
  final Volume u;
  Volume z;

  Iterate(Grid grid) {
    this(Volume.onFaces(grid), Volume.onFaces(grid), Volume.onFaces(grid));
  }

  /** Starts from a field, which it takes over. */
  Iterate(Volume start) {
    this(start, start.copy(), start.zerosLike());
  }

  private Iterate(Volume b, Volume z, Volume u) {
    this.b = b;
    this.z = z;
    this.u = u;
  }

  /** The start of the next level. It uses this iterate up. */
  Iterate restartOn(Objective finer, Restart restart) {
    if (restart == Restart.ALL) {
      return new Iterate(
          Prolongation.to(finer, b), Prolongation.to(finer, z), Prolongation.to(finer, u));
    }
    if (restart == Restart.AVERAGE) {
      b.setSum(0.5, b, 0.5, z);
    }
    return new Iterate(Prolongation.to(finer, b));
  }
}
