package org.epiunwarp.imagej.view;

import ij.IJ;
import java.util.function.Function;
import org.epiunwarp.imagej.macro.Preferences;
import org.epiunwarp.progress.Progress;

/** Shows a job in ImageJ's progress bar and status line, and lets Esc cancel it. */
public final class StatusBar implements Progress {
  private static final int STEPS = 1000;

  private StatusBar() {}

  public static <T> T following(Function<Progress, T> job) {
    IJ.resetEscape();
    Preferences.restore();
    try {
      Progress listener = new StatusBar().part(0, 1);
      return job.apply(listener);
    } finally {
      IJ.showStatus("");
      IJ.showProgress(STEPS, STEPS);
    }
  }

  @Override
  public void progress(double fraction, String stage) {
    IJ.showStatus("EPI Unwarp: " + stage + " (Esc cancels)");
    // Steps, unlike a fraction, are shown in batch mode too. The last two would erase the bar.
    IJ.showProgress((int) (fraction * (STEPS - 2)), STEPS);
  }

  @Override
  public boolean isCancelled() {
    return IJ.escapePressed();
  }
}
