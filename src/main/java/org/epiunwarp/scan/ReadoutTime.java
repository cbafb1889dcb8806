package org.epiunwarp.scan;

import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;

/** A scan's total readout time, which turns a field in Hz into a displacement in voxels. */
public final class ReadoutTime {
  /** Real ones are under 0.2 s, and topup's users often write 1 for an unknown one. */
  private static final double LONGEST = 2;

  private static final double SHORTEST_LIKELY = 0.002;
  private static final double LONGEST_LIKELY = 0.3;

  /** That of a scan which has no distortion, as Synb0-DISCO makes one. */
  public static final ReadoutTime NONE = new ReadoutTime(0, 0, false);

  /** The first release of dcm2niix to allow for GE's interpolation. */
  static final String MENDING_RELEASE = "v1.0.20240202";

  public final double seconds;

  /** As the sidecar has it, which an old converter may have got wrong. */
  public final double stated;

  /** Whether the converter had to estimate it, as it does for Philips. */
  public final boolean estimated;

  private ReadoutTime(double seconds, double stated, boolean estimated) {
    this.seconds = seconds;
    this.stated = stated;
    this.estimated = estimated;
  }

  /** Checks a value that came from the file or option {@code source}. */
  public ReadoutTime(Object source, double seconds, boolean estimated) {
    if (!(seconds > 0 && seconds <= LONGEST)) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          source,
          "a readout time of "
              + Numbers.text(seconds, 6)
              + " s is not possible. Give it in seconds, above 0 and at most 2; 0.05 is typical.");
    }
    this.seconds = seconds;
    stated = seconds;
    this.estimated = estimated;
  }

  ReadoutTime mendedBy(double ratio) {
    return new ReadoutTime(seconds * ratio, seconds, estimated);
  }

  /** Says so, if the time is not the stated one. */
  public void tell(Object scan, Remarks remarks) {
    if (seconds != stated) {
      remarks.add(
          ValueCause.OLD_CONVERTER
              .say(
                  "before %s, dcm2niix gave an interpolated GE scan too short a readout time. %s s was taken in place of its %s s, by ReconMatrixPE and AcquisitionMatrixPE. Convert it again, or put the true time in the sidecar.",
                  MENDING_RELEASE, Numbers.text(seconds, 3), Numbers.text(stated, 3))
              .about(scan));
    }
  }

  /** Whether a scanner could have taken so long. Any other time is a placeholder, or a slip. */
  public static boolean isLikely(double seconds) {
    return seconds >= SHORTEST_LIKELY && seconds <= LONGEST_LIKELY;
  }

  /** Whether two times differ by no more than rounding or a converter's estimates do. */
  public boolean agreesWith(ReadoutTime other) {
    return Math.abs(seconds - other.seconds) <= 0.01 * other.seconds;
  }
}
