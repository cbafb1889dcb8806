package org.epiunwarp.job;

import java.util.concurrent.CancellationException;
import org.epiunwarp.Iteration;
import org.epiunwarp.ProgressListener;

/** One stage's share of a job's progress. Reporting to it also checks for cancelling. */
public final class ProgressSpan implements ProgressListener {
  private final ProgressListener whole;
  private final double start;
  private final double end;

  public ProgressSpan(ProgressListener whole, double start, double end) {
    this.whole = whole;
    this.start = start;
    this.end = end;
  }

  @Override
  public void progress(double fraction, String stage) {
    if (isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The job was cancelled.");
    }
    // A stage that calls itself done would read as the end of the whole job.
    if (fraction < 1 || end == 1) {
      whole.progress(start + fraction * (end - start), stage);
    }
  }

  @Override
  public void iteration(Iteration iteration) {
    whole.iteration(iteration);
  }

  @Override
  public boolean isCancelled() {
    return whole.isCancelled();
  }
}
