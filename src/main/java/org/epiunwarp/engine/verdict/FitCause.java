package org.epiunwarp.engine.verdict;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What the images of a pair can show to be wrong, or to have been mended. */
public enum FitCause implements Cause {
  BACKGROUND_OFFSET(Severity.NOTE),
  CROPPED(Severity.NOTE),
  SHADING(Severity.NOTE),
  LITTLE_FIELD(Severity.NOTE),
  SOME_UNMATCHED(Severity.NOTE),
  SOME_UNSEEN(Severity.NOTE),
  VOXEL_SIZE_ASSUMED(Severity.NOTE),
  SCAN_UNOPPOSED(Severity.NOTE),
  FIELDS_DIFFER(Severity.WARNING),
  FIELDS_DISAGREE(Severity.WARNING),
  MISSING_VOXELS(Severity.WARNING),
  CLIPPED(Severity.WARNING),
  MIRRORED(Severity.WARNING),
  WRONG_AXIS(Severity.WARNING),
  PERPENDICULAR(Severity.WARNING),
  SAME_DIRECTION(Severity.WARNING),
  MASKED(Severity.WARNING),
  MUCH_SHADING(Severity.WARNING),
  OTHER_CONTRAST(Severity.WARNING),
  MUCH_UNMATCHED(Severity.WARNING),
  MUCH_UNSEEN(Severity.WARNING),
  ABSURD_MOTION(Severity.WARNING),
  LARGE_MOTION(Severity.WARNING),
  POOR_FIT(Severity.WARNING),
  UNPHYSICAL_FIELD(Severity.WARNING),
  NEAR_FOLDING(Severity.WARNING);

  private final Severity severity;

  FitCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
