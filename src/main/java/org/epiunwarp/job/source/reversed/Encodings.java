package org.epiunwarp.job.source.reversed;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;

/** Settles every scan's direction and readout time, and says what had to be assumed. */
public final class Encodings {
  private Encodings() {}

  /**
   * Takes the first scan's direction, whose polarity may be unknown, and whether it denies a file.
   */
  static Acquisition of(
      PhaseEncoding stated, boolean overruled, MatchedScans scans, Remarks remarks) {
    PhaseEncoding backwards = new PhaseEncoding(stated.axis, -1);
    boolean wasFlipped =
        scans
            .all
            .get(0)
            .sidecar()
            .texts(Acquisition.ASSUMED_DIRECTION)
            .contains(backwards.toString());
    PhaseEncoding first = stated.signedBy(wasFlipped ? backwards : backwards.reversed());
    List<PhaseEncoding> directions = new ArrayList<>();
    for (int scan = 0; scan < scans.all.size(); scan++) {
      directions.add(
          scan == 0
              ? first
              : scan == 1 ? first.reversed() : StatedDirection.ofFurther(scans, scan, stated));
      StatedDirection.refuseSkew(scans, scan, directions.get(scan).axis);
    }
    List<@Nullable ReadoutTime> times = readoutTimes(scans, directions, remarks);
    ReadoutTime known =
        times.stream().filter(time -> time != null && time.seconds > 0).findFirst().orElse(null);
    if (known != null) {
      sayWhatWasAssumed(known, times, remarks);
    }
    if (scans.all.get(1).isUndistorted()) {
      remarks.add(undistortedPartner(scans.all.get(1)));
    }
    double fallback = known == null ? Double.NaN : known.seconds;
    Acquisition acquisition =
        new Acquisition(
            directions,
            stated.polarity == 0,
            times.stream().mapToDouble(time -> time == null ? fallback : time.seconds).toArray());
    // Along an axis that the header denies, the polarity is the lesser doubt.
    tellOfHertz(acquisition, stated.polarity == 0 && !overruled, remarks);
    return acquisition;
  }

  /** Says why there is no field in Hz, or that its sign is a guess. */
  public static void tellOfHertz(Acquisition acquisition, boolean signInDoubt, Remarks remarks) {
    PhaseEncoding first = acquisition.direction(0);
    if (!acquisition.hasReadouts()) {
      remarks.add(
          PairCause.NO_READOUT.say(
              "The readout time is unknown, so there is no field in Hz; %s gives it.",
              Option.READOUT));
    } else if (signInDoubt) {
      remarks.add(
          PairCause.POLARITY_ASSUMED.say(
              "The first scan's polarity is unknown and was assumed to be %s, not %s. The images do not depend on it, but the field in Hz may have the wrong sign; %s settles it.",
              first, first.reversed(), Option.PE));
    }
  }

  /** Each as if its scan had the first one's voxels, so that it still turns Hz into those. */
  private static List<@Nullable ReadoutTime> readoutTimes(
      MatchedScans scans, List<PhaseEncoding> directions, Remarks remarks) {
    Scan first = scans.all.get(0);
    boolean firstGiven = first.overrides().readout() != null;
    ReadoutTime firstStated = Scan.unlessBroken(() -> first.statedReadout(directions.get(0).axis));
    List<@Nullable ReadoutTime> times = new ArrayList<>();
    times.add(first.readout(directions.get(0).axis));
    Optional.ofNullable(times.get(0)).ifPresent(time -> time.tell(first.name(), remarks));
    for (int i = 1; i < scans.all.size(); i++) {
      Scan scan = scans.all.get(i);
      int axis = directions.get(i).axis;
      int own = scans.toFirst(i).sourceAxis(axis);
      if (scan.isUndistorted()) {
        times.add(ReadoutTime.NONE);
        continue;
      }
      Double given = scan.overrides().readout();
      ReadoutTime time =
          given != null
              ? new ReadoutTime(Option.SECOND_READOUT, given, false)
              : firstGiven
                  ? Scan.unlessBroken(() -> scan.statedReadout(own))
                  : scan.statedReadout(own);
      if (time != null && !firstGiven) {
        time.tell(scan.name(), remarks);
      }
      time =
          time == null
              ? null
              : new ReadoutTime(
                  scan.name(), time.seconds * scans.toFirst(i).voxelRatio(axis), time.estimated);
      // Scans of one protocol must not be made to differ by correcting the first's time.
      boolean oneProtocol = time == null || (firstStated != null && firstStated.agreesWith(time));
      times.add(firstGiven && given == null && oneProtocol ? times.get(0) : time);
    }
    return times;
  }

  /** A scanner's own sidecar with a time of 0 is more likely broken than meant. */
  private static Remark undistortedPartner(Scan partner) {
    Remark note =
        PairCause.PARTNER_UNDISTORTED.say(
            "The second scan's readout time is 0, so it was taken to have no distortion.");
    return partner.overrides().readout() != null
            || partner.sidecar().texts("ConversionSoftware").isEmpty()
        ? note
        : note.as(PairCause.READOUT_ZERO)
            .andThen(
                "If it is a reversed scan, the first was given its distortion. Then give its true time with %s.",
                Option.SECOND_READOUT);
  }

  private static void sayWhatWasAssumed(
      ReadoutTime known, List<@Nullable ReadoutTime> times, Remarks remarks) {
    if (times.contains(null)) {
      remarks.add(
          PairCause.ONE_READOUT.say(
              times.size() == 2
                  ? "Only one scan has a readout time, so it was used for both."
                  : "Not every scan has a readout time, so the first one known was used for the rest."));
    }
    if (known.estimated) {
      remarks.add(
          PairCause.READOUT_ESTIMATED.say(
              "The readout time is an estimate, and so is the scale of the field in Hz."));
    }
  }
}
