package org.epiunwarp.remark;

/** How much a remark weighs. */
public enum Severity {
  /** A choice made on the user's behalf. */
  NOTE("Note"),
  /** A reason to doubt the result. */
  WARNING("Warning"),
  /** A reason why there is no result. */
  REFUSAL("Error");

  /** Stands before a remark in a list of several kinds. */
  public final String label;

  Severity(String label) {
    this.label = label;
  }
}
