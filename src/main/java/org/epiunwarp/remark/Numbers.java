package org.epiunwarp.remark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.BitSet;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Numbers as people read and write them, in any locale. */
public final class Numbers {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private static final int HIGHEST_PLAIN_POWER = 4;
  private static final int LOWEST_PLAIN_POWER = -3;

  private static final int MOST_RANGES = 8;

  private Numbers() {}

  /** Rounds to significant digits: 0.025, 1200, 1.5e7. NaN, a missing value, gives no text. */
  public static String text(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent <= Math.max(HIGHEST_PLAIN_POWER, digits - 1) && exponent >= LOWEST_PLAIN_POWER) {
      return rounded.toPlainString();
    }
    return rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** Such as "1 field" or "2 fields". */
  public static String count(long count, String thing) {
    return count + " " + thing + (count == 1 || thing.endsWith("s") ? "" : "s");
  }

  /** Such as "volumes 1-5, 7". */
  public static String ranges(String thing, BitSet numbers) {
    StringJoiner text =
        new StringJoiner(", ", thing + (numbers.cardinality() > 1 ? "s " : " "), "");
    int from = numbers.nextSetBit(0);
    for (int count = 0; from >= 0 && count < MOST_RANGES; count++) {
      int end = numbers.nextClearBit(from);
      text.add(end - from > 1 ? from + "-" + (end - 1) : Integer.toString(from));
      from = numbers.nextSetBit(end);
    }
    return text + (from < 0 ? "" : " and more");
  }

  /** The finite number that a word spells, with a decimal point or comma; otherwise NaN. */
  public static double parse(String word) {
    String plain = word.replace('\u2212', '-').replace(',', '.');
    double value = DECIMAL.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
