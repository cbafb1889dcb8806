package org.epiunwarp.format.bruker;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a ParaVision scan. */
public enum BrukerCause implements Cause {
  TAKEN_AS_REVERSED(Severity.NOTE),
  SLICES_IRREGULAR(Severity.WARNING),
  MAP_SIGN_UNKNOWN(Severity.WARNING);

  private final Severity severity;

  BrukerCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
