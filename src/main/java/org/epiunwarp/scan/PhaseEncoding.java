package org.epiunwarp.scan;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.remark.Spelt;
import org.jspecify.annotations.Nullable;

/** The stored index along which a scan is phase-encoded, and the polarity if it is known. */
public final class PhaseEncoding implements Spelt {
  private static final Pattern INDEX = Pattern.compile("([+-]?)([ijkxyz])([+-]?)");
  private static final Pattern ANATOMICAL = Pattern.compile("([lrpais])-?>*([lrpais])");

  /** The low and the high end of each world axis. */
  private static final String ENDS = "lrpais";

  /** 0, 1 or 2. */
  public final int axis;

  /** +1 towards higher indices, -1 towards lower ones, 0 when unknown. */
  public final int polarity;

  public PhaseEncoding(int axis, int polarity) {
    this.axis = axis;
    this.polarity = polarity;
  }

  /**
   * Reads BIDS's {@code j-}, its spellings {@code -j} and {@code y-}, or an anatomical direction
   * such as {@code AP} or {@code A>>P}.
   *
   * @param source the file or option that the text came from
   */
  public static PhaseEncoding parse(Object source, String text, Geometry geometry) {
    String plain =
        text.toLowerCase(Locale.ROOT).replaceAll("\\s", "").replaceAll("[\u2212\u2013]", "-");
    Matcher index = INDEX.matcher(plain);
    if (index.matches() && plain.length() <= 2) {
      return new PhaseEncoding("ijkxyz".indexOf(index.group(2)) % 3, plain.contains("-") ? -1 : 1);
    }
    Matcher ends = ANATOMICAL.matcher(plain);
    if (ends.matches() && geometry.isOriented()) {
      int from = ENDS.indexOf(ends.group(1));
      int to = ENDS.indexOf(ends.group(2));
      if ((from ^ to) == 1) {
        int axis = geometry.affine().axisAlong(to / 2);
        return new PhaseEncoding(
            axis, geometry.affine().get(to / 2, axis) > 0 ? to - from : from - to);
      }
    }
    throw InputException.of(
        Refusal.BAD_ENCODING,
        source,
        "%1$s is not a phase-encoding direction. Use %2$s, %3$s, %4$s, %2$s-, %3$s- or %4$s-.",
        Phrase.quote(text),
        Spelt.axis(0),
        Spelt.axis(1),
        Spelt.axis(2));
  }

  /** An axis without a polarity takes that of another direction along it. */
  public PhaseEncoding signedBy(@Nullable PhaseEncoding other) {
    return polarity == 0 && other != null && other.axis == axis ? other : this;
  }

  public PhaseEncoding reversed() {
    return new PhaseEncoding(axis, -polarity);
  }

  /** An unknown polarity gives the axis alone. */
  @Override
  public String spelt(Spelling spelling) {
    return spelling.axis(axis) + (polarity < 0 ? "-" : "");
  }

  /** BIDS's spelling. */
  @Override
  public String toString() {
    return spelt(Spelling.STANDARD);
  }
}
