package org.epiunwarp.remark;

import java.util.Locale;

/**
 * Why a remark is made. Each part of the program lists its causes in an enum. A constant's name is
 * the code that scripts see, so it never changes once released.
 */
public interface Cause {
  String name();

  Severity severity();

  default String code() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A remark with this cause, in the words of {@link Phrase#of}. */
  default Remark say(String template, Object... values) {
    return new Remark(this, null, Phrase.of(template, values));
  }
}
