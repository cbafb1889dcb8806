package org.epiunwarp.settings;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The values that a setting may take, and their spelling. */
final class Domain<T> {
  final Class<T> type;

  /** Completes "must be ...". */
  final String description;

  final List<String> choices;
  final Function<T, String> writer;
  private final Function<String, @Nullable T> reader;

  private Domain(
      Class<T> type,
      String description,
      List<String> choices,
      Function<T, String> writer,
      Function<String, @Nullable T> reader) {
    this.type = type;
    this.description = description;
    this.choices = Collections.unmodifiableList(choices);
    this.writer = writer;
    this.reader = reader;
  }

  /** Null when the text names no value of this domain. */
  @Nullable T read(String text) {
    try {
      return reader.apply(text.trim().toLowerCase(Locale.ROOT));
    } catch (NumberFormatException | ArithmeticException notANumber) {
      return null;
    }
  }

  static Domain<Double> numbers(double least, double most) {
    return new Domain<>(
        Double.class,
        "a number from " + plain(least) + " to " + plain(most),
        Collections.emptyList(),
        Domain::plain,
        text -> {
          double value = new BigDecimal(text).doubleValue();
          return value >= least && value <= most ? value : null;
        });
  }

  static Domain<Integer> wholeNumbers(int least, int most) {
    return new Domain<>(
        Integer.class,
        "a whole number from " + least + " to " + most,
        Collections.emptyList(),
        Object::toString,
        text -> {
          int value = new BigDecimal(text).intValueExact();
          return value >= least && value <= most ? value : null;
        });
  }

  static Domain<Boolean> onOrOff() {
    return new Domain<>(
        Boolean.class,
        "on or off",
        Arrays.asList("on", "off"),
        on -> on ? "on" : "off",
        text -> text.matches("on|true|off|false") ? text.matches("on|true") : null);
  }

  static <E extends Enum<E>> Domain<E> of(Class<E> type) {
    E[] values = type.getEnumConstants();
    List<String> names = new ArrayList<>();
    for (E value : values) {
      names.add(value.name().toLowerCase(Locale.ROOT));
    }
    return new Domain<>(
        type,
        "one of " + String.join(", ", names),
        names,
        value -> value.name().toLowerCase(Locale.ROOT),
        text -> names.contains(text) ? values[names.indexOf(text)] : null);
  }

  private static String plain(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(exact.scale()) > 6 ? exact.toString() : exact.toPlainString();
  }
}
