package org.epiunwarp.engine.series;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What realigning a series can leave undone, or show to be wrong. */
public enum SeriesCause implements Cause {
  FEW_SLICES(Severity.NOTE),
  FEW_DIRECTIONS(Severity.NOTE),
  NO_UNWEIGHTED_VOLUME(Severity.NOTE),
  NOISE_VOLUMES(Severity.NOTE),
  VOLUMES_NOT_ALIGNED(Severity.WARNING),
  SHELL_NOT_ALIGNED(Severity.WARNING),
  SLICES_NOT_REPLACED(Severity.WARNING),
  FIELD_NOT_ALIGNED(Severity.WARNING),
  HEAD_TURNED_FAR(Severity.WARNING),
  SUDDEN_MOTION(Severity.WARNING),
  MANY_SLICES_LOST(Severity.WARNING);

  private final Severity severity;

  SeriesCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
