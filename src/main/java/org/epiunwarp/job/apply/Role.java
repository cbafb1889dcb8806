package org.epiunwarp.job.apply;

import java.util.Locale;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.ScanNames;

/**
 * The scan of a field whose head position a series shares and, by default, its encoding. There is
 * one instance for each.
 */
public final class Role {
  private static final Role[] ALL =
      IntStream.range(0, ScanNames.MOST).mapToObj(Role::new).toArray(Role[]::new);

  public static final Role FIRST = ALL[0];
  public static final Role SECOND = ALL[1];

  /** Counted from 0. */
  public final int scan;

  private Role(int scan) {
    this.scan = scan;
  }

  public static Role of(int scan) {
    return ALL[scan];
  }

  /** Reads "first", "second", "third" and so on. */
  public static Role parse(String text) {
    int scan = ScanNames.parse(text.trim().toLowerCase(Locale.ROOT));
    if (scan < 0) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "%s must be first or second (or third and so on, for a field of more scans), not \"%s\".",
              Option.AS, text));
    }
    return ALL[scan];
  }

  @Override
  public String toString() {
    return ScanNames.of(scan);
  }
}
