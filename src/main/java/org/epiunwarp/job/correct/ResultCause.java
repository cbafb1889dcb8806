package org.epiunwarp.job.correct;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a results folder. */
public enum ResultCause implements Cause {
  COULD_COMBINE_SERIES(Severity.NOTE),
  READOUT_BEYOND_EDDY(Severity.WARNING),
  NO_PICTURES(Severity.WARNING);

  private final Severity severity;

  ResultCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
