package org.epiunwarp.scan;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a gradient table. */
public enum TableCause implements Cause {
  B_VALUES_IN_THOUSANDS;

  @Override
  public Severity severity() {
    return Severity.NOTE;
  }
}
