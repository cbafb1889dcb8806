package org.epiunwarp.job.source.reversed;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;

/** Picks the volumes of a series from which the field is estimated. */
public final class VolumeChoice {
  private VolumeChoice() {}

  /**
   * Reads a list such as {@code 0,4-6}.
   *
   * @param source the option that gave it
   */
  public static BitSet parse(Object source, String list, int volumes) {
    BitSet chosen = new BitSet();
    Pattern range = Pattern.compile("\\s*(\\d{1,9})\\s*(?:-\\s*(\\d{1,9})\\s*)?");
    for (String item : list.split(",", -1)) {
      Matcher matcher = range.matcher(item);
      int from = matcher.matches() ? Integer.parseInt(matcher.group(1)) : -1;
      int to = from < 0 || matcher.group(2) == null ? from : Integer.parseInt(matcher.group(2));
      if (from < 0 || to < from || to >= volumes) {
        throw InputException.of(
            Refusal.BAD_OPTION,
            source,
            "\""
                + item
                + "\" is not a volume or a range within 0-"
                + (volumes - 1)
                + ". Count from 0, as in 0,4-6.");
      }
      chosen.set(from, to + 1);
    }
    return chosen;
  }

  static BitSet all(int volumes) {
    BitSet chosen = new BitSet();
    chosen.set(0, volumes);
    return chosen;
  }
}
