package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.StringJoiner;
import org.epiunwarp.remark.Numbers;
import org.jspecify.annotations.Nullable;

/** A whole geometry as a line of numbers, so that an image in ImageJ can carry it. */
public final class GeometryText {
  private static final int QFORM = 6;
  private static final int SFORM = QFORM + 12;
  private static final int COUNT = SFORM + 12;

  private GeometryText() {}

  public static String format(Geometry geometry) {
    StringJoiner text = new StringJoiner(" ");
    for (int length : geometry.size()) {
      text.add(Integer.toString(length));
    }
    text.add(geometry.qformCode + " " + geometry.sformCode + " " + geometry.unitCode);
    for (Affine affine : new Affine[] {geometry.qform, geometry.sform}) {
      for (int i = 0; i < 12; i++) {
        text.add(Double.toString(affine.get(i / 4, i % 4)));
      }
    }
    return text.toString();
  }

  /** Null unless {@link #format} could have written the text. */
  public static @Nullable Geometry parse(String text) {
    double[] numbers = Arrays.stream(text.split(" ")).mapToDouble(Numbers::parse).toArray();
    if (numbers.length != COUNT || Arrays.stream(numbers).anyMatch(Double::isNaN)) {
      return null;
    }
    return new Geometry(
        new int[] {(int) numbers[0], (int) numbers[1], (int) numbers[2]},
        new Affine(Arrays.copyOfRange(numbers, QFORM, SFORM)),
        (int) numbers[3],
        new Affine(Arrays.copyOfRange(numbers, SFORM, COUNT)),
        (int) numbers[4],
        (int) numbers[5]);
  }
}
