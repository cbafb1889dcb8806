package org.epiunwarp.job.pair;

import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.jspecify.annotations.Nullable;

/**
 * How the scans of a field were phase-encoded, in the first scan's stored indices. Scans count from
 * 0. One on another grid has the readout time that would displace it as far on the first's.
 * Immutable.
 */
public final class Acquisition {
  /** A sidecar's key, by which a scan that was flipped keeps the guess of an unknown polarity. */
  public static final String ASSUMED_DIRECTION = "EpiUnwarpAssumedDirection";

  /** The first scan's. Its polarity is never 0. */
  public final PhaseEncoding direction;

  /** Whether nothing gave the polarity, so that the field in Hz may have the wrong sign. */
  public final boolean polarityAssumed;

  /** Seconds. Either all are known, or all are NaN. */
  public final double firstReadout;

  public final double secondReadout;

  private final List<PhaseEncoding> directions = new ArrayList<>();
  private final List<Double> readouts = new ArrayList<>();

  /** By scan, the mm along its index by which its tuning moved it, and which were undone. */
  private final List<Double> shifts = new ArrayList<>();

  public Acquisition(PhaseEncoding stated, double firstReadout, double secondReadout) {
    this(
        stated.polarity == 0 ? new PhaseEncoding(stated.axis, 1) : stated,
        stated.polarity == 0,
        firstReadout,
        secondReadout);
  }

  public Acquisition(
      PhaseEncoding taken, boolean assumed, double firstReadout, double secondReadout) {
    polarityAssumed = assumed;
    direction = taken;
    this.firstReadout = firstReadout;
    this.secondReadout = secondReadout;
    add(direction, firstReadout);
    add(direction.reversed(), secondReadout);
  }

  private void add(PhaseEncoding along, double readout) {
    directions.add(along);
    readouts.add(readout);
    shifts.add(0.0);
  }

  private Acquisition copy() {
    Acquisition copy = new Acquisition(direction, polarityAssumed, firstReadout, secondReadout);
    for (int scan = 2; scan < scans(); scan++) {
      copy.add(direction(scan), readout(scan));
    }
    copy.shifts.clear();
    copy.shifts.addAll(shifts);
    return copy;
  }

  /** The same with one more scan. */
  public Acquisition andScan(PhaseEncoding along, double readout) {
    Acquisition longer = copy();
    longer.add(along, readout);
    return longer;
  }

  Acquisition withShift(int scan, double mm) {
    Acquisition shifted = copy();
    shifted.shifts.set(scan, mm);
    return shifted;
  }

  /** Settles the readout times, and says what had to be assumed. */
  static Acquisition of(PhaseEncoding stated, MatchedScans scans, Remarks remarks) {
    List<PhaseEncoding> directions = new ArrayList<>();
    for (int scan = 0; scan < scans.all.size(); scan++) {
      directions.add(scan < 2 ? stated : StatedDirection.ofFurther(scans, scan, stated));
      StatedDirection.refuseSkew(scans, scan, directions.get(scan).axis);
    }
    List<@Nullable ReadoutTime> times = readoutTimes(scans.all, directions);
    ReadoutTime known = times.stream().filter(time -> time != null).findFirst().orElse(null);
    double[] seconds = new double[times.size()];
    for (int scan = 0; scan < seconds.length; scan++) {
      ReadoutTime time = times.get(scan) != null ? times.get(scan) : known;
      seconds[scan] = time == null ? Double.NaN : time.seconds;
    }
    PhaseEncoding backwards = new PhaseEncoding(stated.axis, -1);
    Acquisition acquisition =
        stated.polarity == 0
                && scans.first.sidecar.texts(ASSUMED_DIRECTION).contains(backwards.toString())
            ? new Acquisition(backwards, true, seconds[0], seconds[1])
            : new Acquisition(stated, seconds[0], seconds[1]);
    sayWhatWasAssumed(acquisition, known, times, remarks);
    for (int scan = 2; scan < seconds.length; scan++) {
      acquisition.add(directions.get(scan), seconds[scan]);
    }
    return acquisition;
  }

  private static List<@Nullable ReadoutTime> readoutTimes(
      List<Scan> scans, List<PhaseEncoding> directions) {
    Double firstGiven = scans.get(0).request.readout;
    ReadoutTime firstStated = stated(scans.get(0), directions.get(0).axis, firstGiven != null);
    ReadoutTime first =
        firstGiven == null ? firstStated : new ReadoutTime(Option.READOUT, firstGiven, false);
    List<@Nullable ReadoutTime> times = new ArrayList<>();
    times.add(first);
    for (int i = 1; i < scans.size(); i++) {
      Scan scan = scans.get(i);
      int axis = directions.get(i).axis;
      Double given = scan.request.readout;
      ReadoutTime time = stated(scan, axis, firstGiven != null || given != null);
      // Scans of one protocol must not be made to differ by correcting the first's time.
      boolean oneProtocol = time == null || (firstStated != null && firstStated.agreesWith(time));
      if (given != null) {
        time = scan.onGrid(new ReadoutTime(Option.SECOND_READOUT, given, false), axis);
      } else if (firstGiven != null && oneProtocol) {
        time = first;
      }
      times.add(time);
    }
    return times;
  }

  private static @Nullable ReadoutTime stated(Scan scan, int axis, boolean overridden) {
    return overridden
        ? StatedDirection.unlessBroken(() -> scan.statedReadout(axis))
        : scan.statedReadout(axis);
  }

  private static void sayWhatWasAssumed(
      Acquisition taken,
      @Nullable ReadoutTime known,
      List<@Nullable ReadoutTime> times,
      Remarks remarks) {
    if (known == null) {
      remarks.add(
          PairCause.NO_READOUT.say(
              "The readout time is unknown, so there is no field in Hz; %s gives it.",
              Option.READOUT));
      return;
    }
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
    // Along an axis that the header denies, the images are not right either way.
    if (taken.polarityAssumed && !remarks.has(PairCause.DIRECTION_OVERRULED)) {
      remarks.add(
          PairCause.POLARITY_ASSUMED.say(
              "The first scan's polarity is unknown and was assumed to be %s, not %s. The images are right either way, but the field in Hz may have the wrong sign; %s settles it.",
              taken.direction, taken.direction.reversed(), Option.PE));
    }
  }

  public int scans() {
    return directions.size();
  }

  public PhaseEncoding direction(int scan) {
    return directions.get(scan);
  }

  public double readout(int scan) {
    return readouts.get(scan);
  }

  /** A scan's displacement along its own axis, as a multiple of the first's. */
  public double factor(int scan) {
    return direction(scan).polarity
        * direction.polarity
        * (hasReadouts() ? readout(scan) / firstReadout : 1);
  }

  /** How far along its index a scan's tuning had moved it, where that was undone. */
  public double shiftMm(int scan) {
    return shifts.get(scan);
  }

  public boolean hasReadouts() {
    return !Double.isNaN(firstReadout);
  }

  /** The first scan's displacement for a field of 1 Hz, or NaN. */
  public double voxelsPerHz() {
    return direction.polarity * firstReadout;
  }

  /** The field that gives the first scan this displacement. */
  public float[] toHz(float[] displacement) {
    float[] field = new float[displacement.length];
    Rows.scale(field, (float) (1 / voxelsPerHz()), displacement);
    return field;
  }
}
