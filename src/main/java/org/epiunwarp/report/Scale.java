package org.epiunwarp.report;

import java.util.ArrayList;
import java.util.List;

/** An axis of a chart: the range that holds its values, and round numbers to label within it. */
final class Scale {
  private static final double MARGIN = 0.04;
  private static final double FLATTEST_IN_DECADES = 1e-3;

  private final boolean logarithmic;
  private final boolean whole;

  /** The ends, as powers of ten on a logarithmic scale. */
  private final double low;

  private final double high;

  /** Values that cannot be shown are left out. A linear scale includes zero. */
  Scale(List<double[]> values, boolean logarithmic) {
    this.logarithmic = logarithmic;
    double least = logarithmic ? Double.POSITIVE_INFINITY : 0;
    double most = logarithmic ? Double.NEGATIVE_INFINITY : 0;
    boolean allWhole = true;
    for (double[] series : values) {
      for (double value : series) {
        if (Double.isFinite(place(value))) {
          least = Math.min(least, place(value));
          most = Math.max(most, place(value));
          allWhole &= value == Math.rint(value);
        }
      }
    }
    if (least > most) {
      least = 0;
      most = 0;
    }
    whole = allWhole;
    boolean flat = most - least <= (logarithmic ? FLATTEST_IN_DECADES : 0);
    double margin = flat ? 1 : MARGIN * (most - least);
    low = logarithmic || least < 0 ? least - margin : 0;
    high = most + margin;
  }

  /** A value's share of the way along the axis. It is not finite if the value cannot be shown. */
  double share(double value) {
    return (place(value) - low) / (high - low);
  }

  /** At most about this many round values, in rising order. */
  List<Double> ticks(int most) {
    if (!logarithmic) {
      return multiples(low, high, Math.max(whole ? 1 : 0, roundStep((high - low) / most)));
    }
    if (high - low < 1) {
      double from = Math.pow(10, low);
      double to = Math.pow(10, high);
      return multiples(from, to, roundStep((to - from) / most));
    }
    double[] leads = 3 * (high - low) <= most + 1 ? new double[] {1, 2, 5} : new double[] {1};
    List<Double> ticks = new ArrayList<>();
    for (double power : multiples(low - 1, high, Math.ceil((high - low) / most))) {
      for (double lead : leads) {
        double tick = lead * Math.pow(10, power);
        if (share(tick) >= 0 && share(tick) <= 1) {
          ticks.add(tick);
        }
      }
    }
    return ticks;
  }

  private double place(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  private static List<Double> multiples(double from, double to, double step) {
    List<Double> multiples = new ArrayList<>();
    for (long n = (long) Math.ceil(from / step); n * step <= to; n++) {
      multiples.add(n * step);
    }
    return multiples;
  }

  /** The next number up that is 1, 2 or 5 times a power of ten. */
  private static double roundStep(double least) {
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double lead = least / power;
    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
  }
}
