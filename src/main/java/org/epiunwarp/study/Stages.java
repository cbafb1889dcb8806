package org.epiunwarp.study;

import java.util.concurrent.CancellationException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.engine.solve.Monitor;

/** Reports one part of a study as a whole, and lets the solvers within it see only cancelling. */
final class Stages implements Monitor, ProgressListener {
  private final ProgressListener listener;
  private final double start;
  private final double end;

  Stages(ProgressListener listener, double start, double end) {
    this.listener = listener;
    this.start = start;
    this.end = end;
  }

  void begin(double fraction, String stage) {
    checkpoint();
    listener.progress(start + fraction * (end - start), stage);
  }

  @Override
  public void progress(double fraction, String stage) {
    checkpoint();
  }

  @Override
  public boolean isCancelled() {
    return listener.isCancelled() || Thread.currentThread().isInterrupted();
  }

  @Override
  public void checkpoint() {
    if (isCancelled()) {
      throw new CancellationException("The study was cancelled.");
    }
  }
}
