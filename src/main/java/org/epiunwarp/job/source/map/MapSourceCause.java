package org.epiunwarp.job.source.map;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a map's files. */
public enum MapSourceCause implements Cause {
  MAP_READ(Severity.NOTE),
  ECHO_TIMES_IN_MS(Severity.WARNING),
  MAP_UNITS_ASSUMED(Severity.WARNING),
  NO_MAGNITUDE(Severity.WARNING);

  private final Severity severity;

  MapSourceCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
