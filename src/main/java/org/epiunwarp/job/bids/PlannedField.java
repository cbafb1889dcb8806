package org.epiunwarp.job.bids;

import java.util.LinkedHashMap;
import java.util.Map;

/** A pair to estimate a field from, and the runs that it will correct. */
final class PlannedField {
  /** The start of its files' names, such as {@code sub-01_ses-1_acq-dwi}. */
  final String stem;

  final BidsImage first;
  final BidsImage second;

  /** Why the two are a pair. */
  final String reason;

  /** Each run, with why this field is meant for it. */
  final Map<BidsImage, String> targets = new LinkedHashMap<>();

  PlannedField(String stem, BidsImage first, BidsImage second, String reason) {
    this.stem = stem;
    this.first = first;
    this.second = second;
    this.reason = reason;
  }

  boolean isFrom(BidsImage image) {
    return first.equals(image) || second.equals(image);
  }
}
