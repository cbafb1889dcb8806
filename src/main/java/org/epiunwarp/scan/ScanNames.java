package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.List;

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

  /** The scan of a name in lower case, or -1. */
  public static int parse(String name) {
    return NAMES.indexOf(name);
  }
}
