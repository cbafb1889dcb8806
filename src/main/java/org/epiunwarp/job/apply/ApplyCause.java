package org.epiunwarp.job.apply;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a series and the field that it is given. */
public enum ApplyCause implements Cause {
  ENCODING_TAKEN(Severity.NOTE),
  ROLE_UNUSED(Severity.NOTE),
  FIELD_REGRIDDED(Severity.NOTE),
  SIDECAR_DROPPED(Severity.NOTE),
  ANATOMY_UNREAD(Severity.NOTE),
  ROLE_OVERRULED(Severity.WARNING),
  SCALE_ASSUMED(Severity.WARNING),
  FIELD_INCOMPLETE(Severity.WARNING),
  FIELD_TOO_SMALL(Severity.WARNING),
  FIELD_FOLDS(Severity.WARNING),
  OPPOSITE_POLARITY(Severity.WARNING),
  FITS_UNCORRECTED(Severity.WARNING);

  private final Severity severity;

  ApplyCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
