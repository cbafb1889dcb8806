package org.epiunwarp.job.plan;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a dataset or a folder. */
public enum PlanCause implements Cause {
  LEFT_ALONE(Severity.NOTE),
  FIELD_BY_EVIDENCE(Severity.NOTE),
  NOT_USED(Severity.NOTE),
  POLARITY_FROM_IMAGES(Severity.NOTE),
  POLARITY_FROM_NAME(Severity.WARNING),
  NO_FIELD(Severity.WARNING),
  FIELD_CORRECTS_NOTHING(Severity.WARNING),
  FIELD_OF_OTHER_SHIM(Severity.WARNING),
  NOT_REALIGNED(Severity.WARNING),
  PAIRS_APART(Severity.WARNING),
  NO_FIELD_IN_HZ(Severity.WARNING),
  BROKEN_MAP(Severity.WARNING),
  BROKEN_REFERENCE(Severity.WARNING),
  RESULT_CHANGED(Severity.WARNING),
  RESULT_LEFT_OVER(Severity.WARNING),
  WRITE_FAILED(Severity.REFUSAL),
  OUT_OF_MEMORY(Severity.REFUSAL),
  PROGRAM_FAULT(Severity.REFUSAL);

  private final Severity severity;

  PlanCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
