package org.epiunwarp.job.series;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a series as it is given a field, corrected and realigned. */
public enum CorrectionCause implements Cause {
  ENCODING_TAKEN(Severity.NOTE),
  ROLE_UNUSED(Severity.NOTE),
  FIELD_REGRIDDED(Severity.NOTE),
  SIDECAR_DROPPED(Severity.NOTE),
  ANATOMY_UNREAD(Severity.NOTE),
  COULD_REALIGN(Severity.NOTE),
  COULD_BE_SMALLER(Severity.NOTE),
  REALIGNED(Severity.NOTE),
  SLICES_REPLACED(Severity.NOTE),
  SLICES_KEPT(Severity.NOTE),
  MOVED_AS_PHASE(Severity.NOTE),
  MOVED_AS_QUANTITY(Severity.NOTE),
  SCALED_AS_SIGNAL(Severity.NOTE),
  MOTION_SHARED(Severity.NOTE),
  LISTED_AS_WEIGHTED(Severity.NOTE),
  LEFT_OUT_OF_FIT(Severity.NOTE),
  POLARITY_FITTED(Severity.NOTE),
  POLARITY_UNDECIDED(Severity.WARNING),
  HEAD_MOVED(Severity.NOTE),
  DISTORTION_LEFT(Severity.NOTE),
  FIELD_OF_OTHER_POSE(Severity.WARNING),
  READOUT_MISFITS(Severity.WARNING),
  SCALE_FITTED(Severity.WARNING),
  ROLE_OVERRULED(Severity.WARNING),
  SCALE_ASSUMED(Severity.WARNING),
  FIELD_TOO_SMALL(Severity.WARNING),
  FIELD_FOLDS(Severity.WARNING),
  OPPOSITE_POLARITY(Severity.WARNING),
  FITS_UNCORRECTED(Severity.WARNING),
  SERIES_INCOMPLETE(Severity.WARNING),
  STEPS_TOO_COARSE(Severity.WARNING),
  ALREADY_CORRECTED(Severity.WARNING),
  NO_GRADIENT_TABLE(Severity.WARNING);

  private final Severity severity;

  CorrectionCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
