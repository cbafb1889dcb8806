package org.epiunwarp.job.plan.run;

import java.util.Optional;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelt;

/**
 * A dataset or a folder takes no options about single scans. Where a remark names one as the way
 * out, this names what does the same there.
 */
final class Advice {
  private Advice() {}

  static Remark withoutScanOptions(Remark remark) {
    return remark.replacing(Advice::insteadOf);
  }

  /** A note that only offers an option is of no use where that cannot be given. */
  static boolean applies(Remark remark) {
    return remark.severity() != Severity.NOTE
        || !remark.remedy().equals(Optional.of(Option.COMBINE_SERIES));
  }

  private static Spelt insteadOf(Option option) {
    switch (option) {
      case PE:
      case AS:
        return Phrase.of("PhaseEncodingDirection in the sidecar");
      case READOUT:
      case SECOND_READOUT:
        return Phrase.of("TotalReadoutTime in the sidecar");

      case ACQPARAMS:
        return Phrase.of("a file and a sidecar for each direction");
      default:
        return option;
    }
  }
}
