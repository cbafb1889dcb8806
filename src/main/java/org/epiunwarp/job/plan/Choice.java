package org.epiunwarp.job.plan;

/** What was chosen among candidates, and the evidence for it. */
public final class Choice<T> {
  public final T chosen;

  /** Such as "same shim, 2 min apart", and what the next best had. */
  private final String evidence;

  Choice(T chosen, String evidence) {
    this.chosen = chosen;
    this.evidence = evidence;
  }

  /** The rule that made it a candidate, followed by the evidence. */
  public String reason(String rule) {
    return rule + " (" + evidence + ")";
  }
}
