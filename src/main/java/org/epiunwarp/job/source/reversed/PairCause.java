package org.epiunwarp.job.source.reversed;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a pair and its files. */
public enum PairCause implements Cause {
  OTHER_STORAGE_ORDER(Severity.NOTE),
  AXIS_FOUND(Severity.NOTE),
  NO_READOUT(Severity.NOTE),
  ONE_READOUT(Severity.NOTE),
  READOUT_ESTIMATED(Severity.NOTE),
  OTHER_GRID(Severity.NOTE),
  SCANS_REORDERED(Severity.NOTE),
  VOLUMES_LEFT_OUT(Severity.NOTE),
  VOLUMES_ALIGNED(Severity.NOTE),
  LOW_SHELL_USED(Severity.NOTE),
  PARTNER_UNDISTORTED(Severity.NOTE),
  READOUT_ZERO(Severity.WARNING),
  TABLE_UNUSABLE(Severity.WARNING),
  INPUT_CORRECTED(Severity.WARNING),
  NOT_A_MAGNITUDE(Severity.WARNING),
  OTHER_STUDY(Severity.WARNING),
  SHIM_DIFFERS(Severity.WARNING),
  GRADIENT_CORRECTION_DIFFERS(Severity.WARNING),
  FREQUENCY_DIFFERS(Severity.WARNING),
  ECHO_TIME_DIFFERS(Severity.WARNING),
  REPETITION_TIME_DIFFERS(Severity.WARNING),
  SEQUENCE_DIFFERS(Severity.WARNING),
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
