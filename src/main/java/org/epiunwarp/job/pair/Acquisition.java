package org.epiunwarp.job.pair;

import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.jspecify.annotations.Nullable;

/** How a pair was phase-encoded, in the first scan's stored indices. */
public final class Acquisition {
  /** The first scan's. Its polarity is never 0. */
  public final PhaseEncoding direction;

  /** Whether nothing gave the polarity, so that the field in Hz may have the wrong sign. */
  public final boolean polarityAssumed;

  /** Seconds. Either both are known, or both are NaN. */
  public final double firstReadout;

  public final double secondReadout;

  public Acquisition(PhaseEncoding stated, double firstReadout, double secondReadout) {
    polarityAssumed = stated.polarity == 0;
    direction = polarityAssumed ? new PhaseEncoding(stated.axis, 1) : stated;
    this.firstReadout = firstReadout;
    this.secondReadout = secondReadout;
  }

  /** Settles the readout times, and says what had to be assumed. */
  static Acquisition of(PhaseEncoding stated, MatchedScans scans, Remarks remarks) {
    ReadoutTime first =
        statedReadout(scans.first, stated.axis, scans.first.request.readout != null);
    Double firstGiven = scans.first.request.readout;
    Double secondGiven = scans.second.request.readout;
    ReadoutTime second =
        statedReadout(scans.second, stated.axis, firstGiven != null || secondGiven != null);
    if (firstGiven != null) {
      // Two scans of one protocol must not be made to differ by correcting the first's time.
      boolean oneProtocol = second == null || (first != null && first.agreesWith(second));
      first = new ReadoutTime(Option.READOUT, firstGiven, false);
      second = oneProtocol ? first : second;
    }
    if (secondGiven != null) {
      second = new ReadoutTime(Option.SECOND_READOUT, secondGiven, false);
    }
    return completed(stated, first, second, remarks);
  }

  private static @Nullable ReadoutTime statedReadout(Scan scan, int axis, boolean overridden) {
    return overridden
        ? StatedDirection.unlessBroken(() -> scan.statedReadout(axis))
        : scan.statedReadout(axis);
  }

  private static Acquisition completed(
      PhaseEncoding stated,
      @Nullable ReadoutTime first,
      @Nullable ReadoutTime second,
      Remarks remarks) {
    ReadoutTime known = first != null ? first : second;
    if (known == null) {
      remarks.add(
          PairCause.NO_READOUT.say(
              "The readout time is unknown, so there is no field in Hz; %s gives it.",
              Option.READOUT));
      return new Acquisition(stated, Double.NaN, Double.NaN);
    }
    if (first == null || second == null) {
      remarks.add(
          PairCause.ONE_READOUT.say("Only one scan has a readout time, so it was used for both."));
    }
    if (known.estimated) {
      remarks.add(
          PairCause.READOUT_ESTIMATED.say(
              "The readout time is an estimate, and so is the scale of the field in Hz."));
    }
    if (stated.polarity == 0) {
      remarks.add(
          PairCause.POLARITY_ASSUMED.say(
              "The first scan's polarity is unknown and was assumed to be %s, not %s-. The images are right either way, but the field in Hz may have the wrong sign; %s settles it.",
              stated, stated, Option.PE));
    }
    return new Acquisition(stated, known.seconds, second == null ? known.seconds : second.seconds);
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
