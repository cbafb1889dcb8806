package org.epiunwarp.scan;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What can be wrong with a scan's stored values. */
public enum ValueCause implements Cause {
  VALUES_OVERFLOWED,
  OLD_CONVERTER;

  @Override
  public Severity severity() {
    return Severity.WARNING;
  }
}
