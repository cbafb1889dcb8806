package org.epiunwarp.job.source.reversed;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Sidecar;

/**
 * Whether two scans share a field and a contrast, as far as their sidecars tell. A key that either
 * lacks, or a difference too small to matter, counts as none.
 */
public final class SidecarDifferences {
  /**
   * Roughly how much one step of a shim changes the field over a brain, in Hz. The first three
   * values are of first order. One GE pair of good fit lies 16 of those apart, and 154 of Siemens'
   * other steps changed a field by 3 Hz.
   */
  private static final double[] HZ_PER_SHIM_STEP = {0.225, 0.02};

  /**
   * In a head that lies some 3 cm off the middle, a second-order step has a slope, which so many
   * first-order steps take back.
   */
  private static final double OFFSETTING = 0.4;

  /** Philips gives its frequency in steps of 8 Hz, so one such step shows nothing. */
  private static final double PHILIPS_STEP_HZ = 8;

  /**
   * The least that shows in the images: a quarter of a voxel at a usual readout time. Tuning anew
   * scatters by up to 4.
   */
  private static final double VISIBLE_HZ = 4.5;

  private static final double ECHO_TIME_RATIO = 1.25;
  private static final double RECOVERY_RATIO = 1.15;
  private static final double FLUID_T1 = 4;
  private static final double TISSUE_T1 = 1.2;

  private static final Pattern SPIN_ECHO =
      Pattern.compile("\\bse\\b|epse|ep_b\\d|ep2d_(se|diff)|seepi|dwise");
  private static final Pattern GRADIENT_ECHO =
      Pattern.compile("\\bgr\\b|epfid|ep2d_(bold|fid)|feepi");

  private final Sidecar one;
  private final Sidecar other;

  public SidecarDifferences(Sidecar one, Sidecar other) {
    this.one = one;
    this.other = other;
  }

  public boolean shimDiffers() {
    List<String> a = one.texts("ShimSetting");
    List<String> b = other.texts("ShimSetting");
    double[] squares = new double[2];
    for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
      squares[i < 3 ? 0 : 1] += Math.pow(Numbers.parse(a.get(i)) - Numbers.parse(b.get(i)), 2);
    }
    double second = Math.sqrt(squares[1]);
    double first = Math.max(0, Math.sqrt(squares[0]) - OFFSETTING * second);
    return Math.hypot(HZ_PER_SHIM_STEP[0] * first, HZ_PER_SHIM_STEP[1] * second) > VISIBLE_HZ;
  }

  /**
   * By how much the other scan's tuning raised its off-resonance, in Hz. Zero if that is little, or
   * could be rounding: old converters give the frequency to 1 kHz.
   */
  public double frequencyOffset() {
    double a = one.number("ImagingFrequency", Double.NaN);
    double b = other.number("ImagingFrequency", Double.NaN);
    if (!(a > 0 && b > 0)) {
      return 0;
    }
    int decimals = Math.min(BigDecimal.valueOf(a).scale(), BigDecimal.valueOf(b).scale());
    // A round figure has lost its zeros, so the two are taken to be written equally finely.
    int finest = Math.max(BigDecimal.valueOf(a).scale(), BigDecimal.valueOf(b).scale());
    double step = Math.pow(10, 6 - (decimals <= 3 ? decimals : finest));
    if (String.join(" ", one.texts("Manufacturer")).toLowerCase(Locale.ROOT).contains("philips")) {
      step = Math.max(step, PHILIPS_STEP_HZ);
    }
    double hertz = (a - b) * 1e6;
    return Math.abs(hertz) > Math.max(VISIBLE_HZ, 1.5 * step) ? hertz : 0;
  }

  /** Whether the scanner has undone its gradients' warp in just one of them. */
  public boolean gradientCorrectionDiffers() {
    List<String> a = one.texts("NonlinearGradientCorrection");
    List<String> b = other.texts("NonlinearGradientCorrection");
    return !a.isEmpty() && !b.isEmpty() && !a.get(0).equalsIgnoreCase(b.get(0));
  }

  public boolean echoTimeDiffers() {
    return echoTimeRatio() > ECHO_TIME_RATIO;
  }

  /** The longer over the shorter, or 1 if either is unknown. */
  public double echoTimeRatio() {
    return ratio(one.number("EchoTime", Double.NaN), other.number("EchoTime", Double.NaN));
  }

  /** Whether fluid has recovered to another share of the tissue's signal. */
  public boolean repetitionTimeDiffers() {
    return ratio(fluidRecovery(one), fluidRecovery(other)) > RECOVERY_RATIO;
  }

  /** Whether one is a spin echo and the other a gradient echo. */
  public boolean sequenceDiffers() {
    return !echoKind(one).isEmpty()
        && !echoKind(other).isEmpty()
        && !echoKind(one).equals(echoKind(other));
  }

  public static boolean isGradientEcho(Sidecar sidecar) {
    return echoKind(sidecar).equals("gradient echo");
  }

  /** A warning for each difference but that of the frequency, which a pair undoes. */
  List<Remark> warnings(String otherName) {
    List<Remark> warnings = new ArrayList<>();
    Phrase scans = Phrase.of("The first and %s scans", otherName);
    if (shimDiffers()) {
      warnings.add(
          PairCause.SHIM_DIFFERS.say(
              "%s have different shim settings, so they saw different fields, and the result lies between the two. Give scans with no new shim between them.",
              scans));
    }
    if (gradientCorrectionDiffers()) {
      warnings.add(
          PairCause.GRADIENT_CORRECTION_DIFFERS.say(
              "%s differ in NonlinearGradientCorrection, so the head has another shape in each, which went into the field. Export both with that correction, or both without.",
              scans));
    }
    String cure =
        "so their contrasts differ, and that may have gone into the field. Give scans of one protocol.";
    if (sequenceDiffers()) {
      warnings.add(
          PairCause.SEQUENCE_DIFFERS.say(
              "%s have different sequences, %s and %s, %s",
              scans, echoKind(one), echoKind(other), cure));
    } else if (echoTimeDiffers()) {
      warnings.add(
          PairCause.ECHO_TIME_DIFFERS.say(
              "%s have echo times of %s, %s", scans, both("EchoTime"), cure));
    }
    if (repetitionTimeDiffers()) {
      warnings.add(
          PairCause.REPETITION_TIME_DIFFERS.say(
              "%s have repetition times of %s, %s", scans, both("RepetitionTime"), cure));
    }
    return warnings;
  }

  private String both(String key) {
    return Numbers.text(one.number(key, 0), 3)
        + " and "
        + Numbers.text(other.number(key, 0), 3)
        + " s";
  }

  private static double fluidRecovery(Sidecar sidecar) {
    double seconds = sidecar.number("RepetitionTime", Double.NaN);
    return Math.expm1(-seconds / FLUID_T1) / Math.expm1(-seconds / TISSUE_T1);
  }

  private static double ratio(double a, double b) {
    return a > 0 && b > 0 ? Math.max(a / b, b / a) : 1;
  }

  /** Siemens calls both "EP", and tells them apart in the sequence's name. */
  private static String echoKind(Sidecar sidecar) {
    for (String key :
        new String[] {
          "ScanningSequence", "SequenceName", "PulseSequenceName", "PulseSequenceDetails"
        }) {
      String text = String.join(" ", sidecar.texts(key)).toLowerCase(Locale.ROOT);
      String words = key.equals("ScanningSequence") ? text.replace('_', ' ') : text;
      boolean spin = SPIN_ECHO.matcher(words).find();
      if (spin != GRADIENT_ECHO.matcher(words).find()) {
        return spin ? "spin echo" : "gradient echo";
      }
    }
    return "";
  }
}
