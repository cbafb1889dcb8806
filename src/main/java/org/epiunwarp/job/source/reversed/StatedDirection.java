package org.epiunwarp.job.source.reversed;

import java.util.function.IntSupplier;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelt;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;
import org.jspecify.annotations.Nullable;

/** Reconciles what the user and the scans' files say of the first scan's direction. */
final class StatedDirection {
  /** Axes further apart are not taken for the same one. */
  private static final double MOST_TILT_DEGREES = 25;

  /** Null when nothing gives even the axis. */
  final @Nullable PhaseEncoding direction;

  /** Whether the user has denied a file, which was warned of. */
  final boolean overruled;

  StatedDirection(ReversedRequest request, MatchedScans scans, Remarks remarks) {
    Scan scan = scans.all.get(0);
    PhaseEncoding own = scan.direction();
    boolean given = scan.overrides().givesDirection();
    PhaseEncoding second =
        given ? Scan.unlessBroken(() -> scans.statedDirection(1)) : scans.statedDirection(1);
    if (!given && own != null && second != null) {
      refuseContradiction(request, scans, own, second);
    }
    PhaseEncoding opposite = second == null ? null : second.reversed();
    direction = own == null ? opposite : own.signedBy(opposite);
    overruled =
        given
            && direction != null
            && warnOfOverruling(
                direction, Scan.unlessBroken(scan::statedDirection), second, remarks);
  }

  private static boolean denies(@Nullable PhaseEncoding stated, PhaseEncoding taken) {
    return stated != null && (stated.axis != taken.axis || stated.polarity * taken.polarity < 0);
  }

  private static boolean warnOfOverruling(
      PhaseEncoding given,
      @Nullable PhaseEncoding first,
      @Nullable PhaseEncoding second,
      Remarks remarks) {
    if (first != null && denies(first, given)) {
      remarks.add(
          PairCause.DIRECTION_OVERRULED.say(
              "The first scan's header or sidecar gives its phase-encoding direction as %s, but it was taken as %s. If the file is right, the %s wrong: leave out %s.",
              first,
              given,
              first.axis == given.axis ? "sign of the field is" : "results are",
              Option.PE));
    } else if (second != null && denies(second, given.reversed())) {
      remarks.add(
          PairCause.DIRECTION_OVERRULED.say(
              "The second scan is stated to run along %s, but was taken as %s, the opposite of %s.",
              second, given.reversed(), Option.PE));
    }
    return denies(first, given) || denies(second, given.reversed());
  }

  /**
   * Holds the axis against the one in the image's own header. Tools that reorder an image often
   * leave that one stale, so it counts only if the images bear it out.
   */
  void checkHeader(int axis, Scan first, IntSupplier shown, Remarks remarks) {
    int inHeader = first.series().header().phaseAxis();
    if (inHeader >= 0 && inHeader != axis && !overruled && shown.getAsInt() != axis) {
      remarks.add(
          PairCause.DIRECTION_OVERRULED.say(
              "The first scan's header gives its phase-encoding axis as %s, but the direction was taken to be along %s. If the header is right, the results are wrong: give the direction with %s.",
              Spelt.axis(inHeader), Spelt.axis(axis), Option.PE));
    }
  }

  /** The direction of a scan after the second, which nothing else can tell. */
  static PhaseEncoding ofFurther(MatchedScans scans, int number, PhaseEncoding ofFirst) {
    PhaseEncoding stated = scans.statedDirection(number);
    if (stated == null || stated.polarity == 0 || ofFirst.polarity == 0) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          scans.all.get(ofFirst.polarity == 0 ? 0 : number).name(),
          "with more than two scans, each needs its phase-encoding direction and polarity, and no sidecar gives this one's. Give one pair, or describe the scans with %s.",
          Option.ACQPARAMS);
    }
    return stated;
  }

  static void refuseSkew(MatchedScans scans, int number, int axis) {
    double degrees = scans.toFirst(number).tiltDegrees(axis);
    if (degrees > MOST_TILT_DEGREES) {
      throw InputException.of(
          Refusal.NOT_A_PAIR,
          scans.names(),
          "the %s scan's phase-encoding axis is tilted by %d degrees from the first's grid. Give scans that were planned at about the same angle.",
          ScanNames.of(number),
          Math.round(degrees));
    }
  }

  private static void refuseContradiction(
      ReversedRequest request, MatchedScans scans, PhaseEncoding first, PhaseEncoding second) {
    Phrase cause;
    if (first.axis != second.axis) {
      cause = Phrase.of("they are phase-encoded along different axes, %s and %s", first, second);
    } else if (first.polarity != 0 && first.polarity == second.polarity) {
      cause = Phrase.of("both have the same phase-encoding direction, %s", first);
    } else {
      return;
    }
    if (scans.all.size() > 2) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          scans.names(),
          "none runs against the first, whose direction is %s. Name first a scan whose opposite is among the others.",
          first);
    }
    throw InputException.of(
        Refusal.BAD_ENCODING,
        scans.names(),
        "%s%s. Give two scans with opposite directions or, if %s is wrong, the first's direction with %s.",
        cause,
        scans.toFirst(1).changesOrder() ? " (in the first's storage order)" : "",
        request.acqParams == null ? "a sidecar" : request.acqParams,
        Option.PE);
  }
}
