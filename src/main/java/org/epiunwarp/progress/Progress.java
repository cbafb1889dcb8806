package org.epiunwarp.progress;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Follows some work, and may cancel it. */
@FunctionalInterface
public interface Progress {
  /**
   * Follows the name of a stage whose end cannot be foreseen, before the time that it has taken.
   */
  String WAITING = ", so far for ";

  Progress NONE = (fraction, stage) -> {};

  /** Takes a fraction that rises from 0 to 1, and a few words for a status line. */
  void progress(double fraction, String stage);

  default boolean isCancelled() {
    return false;
  }

  /** Ends the work if it was cancelled, or its thread interrupted. */
  default void checkpoint() {
    if (isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The work was cancelled.");
    }
  }

  /** One stage's share of the whole. Reporting to it is a {@link #checkpoint} too. */
  default Progress part(double start, double end) {
    return through(
        (fraction, stage) -> {
          checkpoint();
          // A stage that calls itself done would read as the end of the whole.
          if (fraction < 1 || end == 1) {
            progress(start + fraction * (end - start), stage);
          }
        });
  }

  /** Reports to another, and is cancelled with this one. */
  default Progress through(Progress reporter) {
    return of(reporter, this::isCancelled);
  }

  static Progress of(Progress reporter, BooleanSupplier cancelled) {
    return new Progress() {
      @Override
      public void progress(double fraction, String stage) {
        reporter.progress(fraction, stage);
      }

      @Override
      public boolean isCancelled() {
        return cancelled.getAsBoolean();
      }
    };
  }
}
