package org.epiunwarp.job.source;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a field that was given. */
public enum SourceCause implements Cause {
  FIELD_INCOMPLETE,
  FIELD_IN_DOUBT;

  @Override
  public Severity severity() {
    return Severity.WARNING;
  }
}
