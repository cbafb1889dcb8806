package org.epiunwarp.workflow;

import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.io.Failures;
import org.epiunwarp.io.PhaseEncoding;
import org.jspecify.annotations.Nullable;

/** Reconciles what the user and the two scans' files say of the first scan's direction. */
final class StatedDirection {
  private StatedDirection() {}

  /** Null when nothing gives even the axis. */
  static @Nullable PhaseEncoding of(PairRequest request, Scans scans, Remarks remarks) {
    if (request.phaseEncoding != null) {
      PhaseEncoding given =
          PhaseEncoding.parse("--pe", request.phaseEncoding, scans.first.series.geometry());
      PhaseEncoding second = unlessBroken(scans.second::statedEncoding);
      if (second != null && (second.axis != given.axis || second.polarity == given.polarity)) {
        remarks.warnings.add(
            "The second scan is stated to run along "
                + second
                + ", but was taken as "
                + given.reversed()
                + ", the opposite of --pe.");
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
      PairRequest request, Scans scans, PhaseEncoding first, PhaseEncoding second) {
    String cause;
    if (first.axis != second.axis) {
      cause = "they are phase-encoded along different axes, " + first + " and " + second;
    } else if (first.polarity != 0 && first.polarity == second.polarity) {
      cause = "both have the same phase-encoding direction, " + first;
    } else {
      return;
    }
    throw Failures.input(
        scans.names(),
        cause
            + (scans.match.isIdentity() ? "" : " (in the first's storage order)")
            + ". Give two scans with opposite directions or, if "
            + (request.acqParams == null ? "a sidecar" : request.acqParams)
            + " is wrong, the first's direction with --pe.");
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
