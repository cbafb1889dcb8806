package org.epiunwarp.job.pair;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a pair and its files. */
public enum PairCause implements Cause {
  OTHER_STORAGE_ORDER(Severity.NOTE),
  AXIS_FOUND(Severity.NOTE),
  NO_READOUT(Severity.NOTE),
  ONE_READOUT(Severity.NOTE),
  READOUT_ESTIMATED(Severity.NOTE),
  GRIDS_APART(Severity.WARNING),
  POLARITY_ASSUMED(Severity.WARNING),
  DIRECTION_OVERRULED(Severity.WARNING);

  private final Severity severity;

  PairCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
