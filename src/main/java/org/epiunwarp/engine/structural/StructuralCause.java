package org.epiunwarp.engine.structural;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a field from a structural scan. */
public enum StructuralCause implements Cause {
  FIELD_FROM_STRUCTURAL(Severity.NOTE),
  STRUCTURAL_SHRUNK(Severity.NOTE),
  STRUCTURAL_UNLIKE(Severity.WARNING),
  STRUCTURAL_NOT_ALIGNED(Severity.WARNING);

  private final Severity severity;

  StructuralCause(Severity severity) {
    this.severity = severity;
  }

  /** What goes with every result of such a field. */
  public static Remark caveat() {
    return FIELD_FROM_STRUCTURAL.say(
        "The field was inferred from a structural scan, and not measured. It leaves a good part of the distortion, most of all near the sinuses and the ears.");
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
