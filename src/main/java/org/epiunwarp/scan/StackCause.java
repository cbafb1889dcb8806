package org.epiunwarp.scan;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a plain stack. */
public enum StackCause implements Cause {
  STACK_CUT(Severity.NOTE),
  MAY_BE_SERIES(Severity.WARNING);

  private final Severity severity;

  StackCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
