package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/** What the scans of one field are called, in file names, reports, options and messages. */
public final class ScanNames {
  private static final List<String> NAMES =
      Arrays.asList(
          ("first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
                  + " thirteenth fourteenth fifteenth sixteenth")
              .split(" "));

  public static final int MOST = NAMES.size();

  private ScanNames() {}

  /** Counted from 0. */
  public static String of(int scan) {
    return NAMES.get(scan);
  }

  /** Reads "first", "second", "third" and so on, as the option {@link Option#AS} gives them. */
  public static int parse(String text) {
    int scan = NAMES.indexOf(text.trim().toLowerCase(Locale.ROOT));
    if (scan < 0) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "%s must be first or second (or third and so on, for a field of more scans), not \"%s\".",
              Option.AS, text));
    }
    return scan;
  }
}
