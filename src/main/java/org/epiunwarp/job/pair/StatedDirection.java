package org.epiunwarp.job.pair;

import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.PhaseEncoding;
import org.jspecify.annotations.Nullable;

/** Reconciles what the user and the two scans' files say of the first scan's direction. */
final class StatedDirection {
  private StatedDirection() {}

  /** Null when nothing gives even the axis. */
  static @Nullable PhaseEncoding of(PairRequest request, MatchedScans scans, Remarks remarks) {
    if (request.phaseEncoding != null) {
      PhaseEncoding given =
          PhaseEncoding.parse(Option.PE, request.phaseEncoding, scans.first.series.geometry());
      PhaseEncoding second = unlessBroken(scans.second::statedEncoding);
      if (second != null && (second.axis != given.axis || second.polarity == given.polarity)) {
        remarks.add(
            PairCause.DIRECTION_OVERRULED.say(
                "The second scan is stated to run along %s, but was taken as %s, the opposite of %s.",
                second, given.reversed(), Option.PE));
      }
      return given;
    }
    PhaseEncoding first = scans.first.statedEncoding();
    PhaseEncoding second = scans.second.statedEncoding();
    if (first == null || second == null) {
      return second == null ? first : second.reversed();
    }
    refuseContradiction(request, scans, first, second);
    return first.polarity == 0 ? second.reversed() : first;
  }

  private static void refuseContradiction(
      PairRequest request, MatchedScans scans, PhaseEncoding first, PhaseEncoding second) {
    Phrase cause;
    if (first.axis != second.axis) {
      cause = Phrase.of("they are phase-encoded along different axes, %s and %s", first, second);
    } else if (first.polarity != 0 && first.polarity == second.polarity) {
      cause = Phrase.of("both have the same phase-encoding direction, %s", first);
    } else {
      return;
    }
    throw InputException.of(
        Refusal.BAD_ENCODING,
        scans.names(),
        "%s%s. Give two scans with opposite directions or, if %s is wrong, the first's direction with %s.",
        cause,
        scans.match.isIdentity() ? "" : " (in the first's storage order)",
        request.acqParams == null ? "a sidecar" : request.acqParams,
        Option.PE);
  }

  /** An option is the way out of a bad value in a sidecar, so the value must not stop it. */
  static <T> @Nullable T unlessBroken(Supplier<@Nullable T> stated) {
    try {
      return stated.get();
    } catch (InputException overridden) {
      return null;
    }
  }
}
