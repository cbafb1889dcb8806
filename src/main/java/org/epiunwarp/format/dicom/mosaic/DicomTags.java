package org.epiunwarp.format.dicom.mosaic;

import java.util.Arrays;
import java.util.List;
import org.epiunwarp.remark.Numbers;

/** The DICOM header of one plane, in the text that ImageJ's reader makes of it. */
final class DicomTags {
  private final String text;

  DicomTags(String text) {
    this.text = "\n" + text + "\n";
  }

  /** The value of a tag such as {@code 0018,0080}, outside any sequence, or an empty text. */
  String text(String tag) {
    for (int at = text.indexOf("\n" + tag); at >= 0; at = text.indexOf("\n" + tag, at + 1)) {
      String line = text.substring(at + 1 + tag.length(), text.indexOf('\n', at + 1)).trim();
      if (!line.startsWith(">") && line.contains(":")) {
        return line.substring(line.indexOf(':') + 1).trim();
      }
    }
    return "";
  }

  /** NaN when it is missing. */
  double number(String tag) {
    return numbers(tag, 1)[0];
  }

  /** So many numbers, with NaN for each that is missing. */
  double[] numbers(String tag, int count) {
    return parse(Arrays.asList(text(tag).split("\\\\")), count);
  }

  static double[] parse(List<String> words, int count) {
    double[] numbers = new double[count];
    Arrays.setAll(numbers, i -> i < words.size() ? Numbers.parse(words.get(i).trim()) : Double.NaN);
    return numbers;
  }
}
