package org.epiunwarp;

/** Follows a correction, and may cancel it. It is called on the thread that called {@code run}. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Reports progress.
   *
   * @param fraction rises from 0 to 1
   * @param stage a few words for a status line
   */
  void progress(double fraction, String stage);

  /** Reports a finished iteration of the solver. */
  default void iteration(Iteration iteration) {}

  /**
   * Asked many times a second. Once it is true, the run ends in a {@code CancellationException}.
   */
  default boolean isCancelled() {
    return false;
  }
}
