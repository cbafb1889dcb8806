package org.epiunwarp;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.epiunwarp.engine.estimate.Progress;
import org.epiunwarp.engine.solve.Step;

/** Passes the engine's progress to a caller's listener, and the listener's cancelling back. */
final class ListenerProgress implements Progress {
  final List<Iteration> history = new ArrayList<>();
  private final ProgressListener listener;

  ListenerProgress(ProgressListener listener) {
    this.listener = listener;
  }

  @Override
  public void stage(double fraction, String name) {
    checkpoint();
    listener.progress(fraction, name);
  }

  /** For work that is a part of the whole. Only one part's iterations make up the history. */
  Progress part(double start, double length, boolean recorded) {
    ListenerProgress whole = this;
    return new Progress() {
      @Override
      public void stage(double fraction, String name) {
        whole.stage(start + length * fraction, name);
      }

      @Override
      public void record(Step step) {
        if (recorded) {
          whole.record(step);
        }
      }

      @Override
      public void checkpoint() {
        whole.checkpoint();
      }
    };
  }

  @Override
  public void record(Step step) {
    Iteration iteration = new Iteration(step);
    history.add(iteration);
    listener.iteration(iteration);
  }

  @Override
  public void checkpoint() {
    if (listener.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The correction was cancelled.");
    }
  }
}
