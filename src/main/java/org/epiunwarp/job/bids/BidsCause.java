package org.epiunwarp.job.bids;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of a dataset. */
public enum BidsCause implements Cause {
  POLARITY_FROM_LABEL(Severity.WARNING);

  private final Severity severity;

  BidsCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
