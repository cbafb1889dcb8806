package org.epiunwarp.remark;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Words with gaps, some of which a front fills in its own spelling. */
public final class Phrase implements Spelt {
  private static final int LONGEST_QUOTE = 40;

  private final String template;
  private final Object[] values;

  private Phrase(String template, Object[] values) {
    this.template = template;
    this.values = values;
  }

  /**
   * Takes a template of {@link String#format}, or plain text if there are no values. A user's text
   * must be a value, never part of a template. A value that is {@link Spelt} is spelt by the front.
   */
  public static Phrase of(String template, Object... values) {
    return new Phrase(template, values.clone());
  }

  /** A piece of a user's file, made short and printable. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", "?") + '"';
  }

  @Override
  public String spelt(Spelling spelling) {
    if (values.length == 0) {
      return template;
    }
    Object[] spelt =
        Arrays.stream(values)
            .map(value -> value instanceof Spelt ? ((Spelt) value).spelt(spelling) : value)
            .toArray();
    return String.format(Locale.ROOT, template, spelt);
  }

  Phrase replacing(Function<Option, Spelt> instead) {
    Object[] replaced = values.clone();
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof Option) {
        replaced[i] = instead.apply((Option) values[i]);
      } else if (values[i] instanceof Phrase) {
        replaced[i] = ((Phrase) values[i]).replacing(instead);
      }
    }
    return new Phrase(template, replaced);
  }

  /** The options that it names, in order. */
  Stream<Option> options() {
    return Arrays.stream(values).flatMap(Phrase::optionsIn);
  }

  private static Stream<Option> optionsIn(Object value) {
    if (value instanceof Phrase) {
      return ((Phrase) value).options();
    }
    return value instanceof Option ? Stream.of((Option) value) : Stream.empty();
  }

  @Override
  public String toString() {
    return spelt(Spelling.STANDARD);
  }
}
