package org.epiunwarp.report;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers for people and tables, the same in every locale. */
public final class Decimal {
  private static final int HIGHEST_PLAIN_POWER = 4;
  private static final int LOWEST_PLAIN_POWER = -3;

  private Decimal() {}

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
}
