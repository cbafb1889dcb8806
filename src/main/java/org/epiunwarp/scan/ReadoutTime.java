package org.epiunwarp.scan;

import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;

/** A scan's total readout time, which turns a field in Hz into a displacement in voxels. */
public final class ReadoutTime {
  /** Real ones are under 0.2 s, and topup's users often write 1 for an unknown one. */
  private static final double LONGEST = 2;

  private static final double SHORTEST_LIKELY = 0.002;
  private static final double LONGEST_LIKELY = 0.3;

  /** That of a scan which has no distortion, as Synb0-DISCO makes one. */
  public static final ReadoutTime NONE = new ReadoutTime();

  public final double seconds;

  /** Whether the converter had to estimate it, as it does for Philips. */
  public final boolean estimated;

  private ReadoutTime() {
    seconds = 0;
    estimated = false;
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
    this.estimated = estimated;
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
