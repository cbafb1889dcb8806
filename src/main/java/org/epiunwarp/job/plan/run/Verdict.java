package org.epiunwarp.job.plan.run;

/** How a job of many steps fared, from the best to the worst. */
public enum Verdict {
  DONE,
  BAD_INPUT,
  /** A step failed for a reason other than its input. */
  FAULT;

  public Verdict worse(Verdict other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
