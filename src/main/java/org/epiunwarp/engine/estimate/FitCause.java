package org.epiunwarp.engine.estimate;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What the fit itself can show to be wrong. */
public enum FitCause implements Cause {
  MISSING_VOXELS(Severity.WARNING),
  POOR_FIT(Severity.WARNING),
  LARGE_MOTION(Severity.WARNING),
  NEAR_FOLDING(Severity.WARNING),
  WRONG_AXIS(Severity.WARNING);

  private final Severity severity;

  FitCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
