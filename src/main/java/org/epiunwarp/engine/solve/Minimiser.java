package org.epiunwarp.engine.solve;

import java.util.List;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Objective;

/** A multilevel solver. */
public interface Minimiser {
  /**
   * Solves each level from coarse to fine, from a zero field, and gives the last one's field. Each
   * level is left with its gain.
   */
  Volume minimise(List<Objective> pyramid, Monitor monitor);

  /** The most iterations on a level, counted from 1. */
  int iterations(List<Objective> pyramid, int level);

  /** The field moves first, or the gain would explain a displacement that is yet to be found. */
  static boolean refitsGain(int level, int iteration, int iterations) {
    return level > 1 || 2 * iteration > iterations;
  }
}
