package org.epiunwarp.imagej;

import ij.IJ;
import java.util.function.Function;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.workflow.ProgressSpan;

/** Shows a job in ImageJ's progress bar and status line, and lets Esc cancel it. */
final class StatusBar implements ProgressListener {
  private StatusBar() {}

  static <T> T following(Function<ProgressListener, T> job) {
    IJ.resetEscape();
    try {
      ProgressListener listener = new ProgressSpan(new StatusBar(), 0, 1);
      T result = job.apply(listener);
      IJ.showStatus("");
      return result;
    } finally {
      IJ.showProgress(1.0);
    }
  }

  @Override
  public void progress(double fraction, String stage) {
    IJ.showStatus("EPI Unwarp: " + stage + " (Esc cancels)");
    // A negative fraction is shown in batch mode too.
    IJ.showProgress(-Math.min(fraction, 0.99));
  }

  @Override
  public boolean isCancelled() {
    return IJ.escapePressed();
  }
}
