package org.epiunwarp.study;

import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.progress.Progress;

/** Reports one part of a study as a whole, and lets the solvers within it see only cancelling. */
final class Stages implements Monitor {
  private final Progress part;

  Stages(Progress whole, double start, double end) {
    part = whole.part(start, end);
  }

  void begin(double fraction, String stage) {
    part.progress(fraction, stage);
  }

  Progress silent() {
    return part.through(Progress.NONE);
  }

  @Override
  public void checkpoint() {
    part.checkpoint();
  }
}
