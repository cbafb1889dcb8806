package org.epiunwarp.job.apply;

import java.util.Locale;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/** The scan of a pair whose head position a series shares and, by default, its encoding. */
public enum Role {
  FIRST,
  SECOND;

  /** Reads "first" or "second". */
  public static Role parse(String text) {
    for (Role role : values()) {
      if (role.name().equalsIgnoreCase(text.trim())) {
        return role;
      }
    }
    throw new InputException(
        Refusal.BAD_OPTION.say("%s must be first or second, not \"%s\".", Option.AS, text));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
