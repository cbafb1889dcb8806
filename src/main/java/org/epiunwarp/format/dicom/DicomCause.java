package org.epiunwarp.format.dicom;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a conversion. */
public enum DicomCause implements Cause {
  PART_OF_SERIES(Severity.NOTE),
  ARCHIVE_UNREAD(Severity.NOTE),

  SLICES_MISSING(Severity.WARNING),
  FILES_DAMAGED(Severity.WARNING),
  COMPRESSION_UNSUPPORTED(Severity.WARNING),
  ORIENTATION_DOUBTFUL(Severity.WARNING),
  ORDER_DOUBTFUL(Severity.WARNING),
  NOT_CONVERTED(Severity.WARNING),
  GRADIENTS_DOUBTFUL(Severity.WARNING),
  NO_CONVERTER(Severity.REFUSAL);

  private final Severity severity;

  DicomCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
