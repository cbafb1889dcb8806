package org.epiunwarp.job.pair;

import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelt;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ScanNames;
import org.jspecify.annotations.Nullable;

/** Reconciles what the user and the scans' files say of the first scan's direction. */
final class StatedDirection {
  /** Axes further apart are not taken for the same one. */
  private static final double MOST_TILT_DEGREES = 25;

  private StatedDirection() {}

  /** Null when nothing gives even the axis. */
  static @Nullable PhaseEncoding of(PairRequest request, MatchedScans scans, Remarks remarks) {
    PhaseEncoding given = given(request, scans.first);
    if (given != null) {
      PhaseEncoding first = unlessBroken(scans.first::statedEncoding);
      PhaseEncoding second = unlessBroken(scans.second::statedEncoding);
      PhaseEncoding taken = signed(signed(given, first), second == null ? null : second.reversed());
      warnOfOverruling(taken, first, second, remarks);
      return taken;
    }
    PhaseEncoding first = scans.first.statedEncoding();
    PhaseEncoding second = scans.second.statedEncoding();
    if (first == null || second == null) {
      return second == null ? first : second.reversed();
    }
    refuseContradiction(request, scans, first, second);
    return first.polarity == 0 ? second.reversed() : first;
  }

  static @Nullable PhaseEncoding ofFirstAlone(PairRequest request, Scan first) {
    return request.phaseEncoding != null ? given(request, first) : first.statedEncoding();
  }

  private static @Nullable PhaseEncoding given(PairRequest request, Scan first) {
    if (request.phaseEncoding != null) {
      return PhaseEncoding.parse(Option.PE, request.phaseEncoding, first.series.geometry());
    }
    return request.phaseAxis == null ? null : new PhaseEncoding(request.phaseAxis, 0);
  }

  /** An axis that was given without a polarity takes that of a file which agrees on the axis. */
  private static PhaseEncoding signed(PhaseEncoding given, @Nullable PhaseEncoding stated) {
    return given.polarity == 0 && stated != null && stated.axis == given.axis ? stated : given;
  }

  private static boolean denies(@Nullable PhaseEncoding stated, PhaseEncoding taken) {
    return stated != null && (stated.axis != taken.axis || stated.polarity * taken.polarity < 0);
  }

  private static void warnOfOverruling(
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
  }

  /**
   * Holds the axis against the one in the image's own header. Tools that reorder an image often
   * leave that one stale, so it counts only if the images bear it out.
   */
  static void checkHeader(int axis, Scan first, IntSupplier shown, Remarks remarks) {
    int inHeader = first.series.header().phaseAxis();
    if (inHeader >= 0
        && inHeader != axis
        && !remarks.has(PairCause.DIRECTION_OVERRULED)
        && shown.getAsInt() != axis) {
      remarks.add(
          PairCause.DIRECTION_OVERRULED.say(
              "The first scan's header gives its phase-encoding axis as %s, but the direction was taken to be along %s. If the header is right, the results are wrong: give the direction with %s.",
              Spelt.axis(inHeader), Spelt.axis(axis), Option.PE));
    }
  }

  /** The direction of a scan after the second, which nothing else can tell. */
  static PhaseEncoding ofFurther(MatchedScans scans, int number, PhaseEncoding ofFirst) {
    PhaseEncoding stated = scans.all.get(number).statedEncoding();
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
    double degrees = scans.all.get(number).regridding.tiltDegrees(axis);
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
      PairRequest request, MatchedScans scans, PhaseEncoding first, PhaseEncoding second) {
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
        scans.second.regridding.changesOrder() ? " (in the first's storage order)" : "",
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
