package org.epiunwarp.format.bruker;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;

/**
 * One of ParaVision's JCAMP-DX files, such as {@code visu_pars}. A value is a flat list of words:
 * its shape and the brackets of its tuples are dropped.
 */
final class Parameters {
  /** A long run lists several numbers for each of its frames. */
  static final int MOST_BYTES = 64 << 20;

  static final int MOST_WORDS = 4_000_000;

  /** An array's shape stands alone on the first line. */
  private static final Pattern SHAPE = Pattern.compile("\\([\\d, ]*+\\) *+\\n(?=\\s*+\\S)");

  /** A text, a run such as {@code @175*(41.8)}, or a plain word. */
  private static final Pattern WORD =
      Pattern.compile("<([^<>]*+)>|@(\\d++)\\*\\(\\s*+<?([^()<>]*+)>?\\s*+\\)|[^\\s,()<>]++");

  final Path file;
  private final Map<String, StringBuilder> records = new HashMap<>();

  private Parameters(Path file, String text) {
    this.file = file;
    StringBuilder record = new StringBuilder();
    for (String line : text.split("\n", -1)) {
      if (line.startsWith("##")) {
        int equals = line.indexOf('=');
        record = new StringBuilder(line.substring(equals + 1)).append('\n');
        records.put(line.substring(0, Math.max(equals, 0)).replaceFirst("##\\$?", ""), record);
      } else if (!line.startsWith("$$")) {
        record.append(line).append('\n');
      }
    }
  }

  static Parameters read(Path file) {
    Parameters read = new Parameters(file, TextFiles.read(file, MOST_BYTES));
    if (!read.records.containsKey("END")) {
      throw read.damaged("it is cut short, or is no parameter file of ParaVision");
    }
    return read;
  }

  /** For a file that only adds to what is known. */
  static Parameters readIfThere(Path file) {
    return Files.exists(file) ? read(file) : new Parameters(file, "");
  }

  /** Empty for a parameter that is not there. */
  List<String> words(String name) {
    List<String> words = new ArrayList<>();
    CharSequence value = records.getOrDefault(name, new StringBuilder());
    Matcher shape = SHAPE.matcher(value);
    Matcher word = WORD.matcher(value).region(shape.lookingAt() ? shape.end() : 0, value.length());
    while (word.find()) {
      double count = word.group(2) == null ? 1 : Numbers.parse(word.group(2));
      if (!(words.size() + count <= MOST_WORDS)) {
        throw damaged(name + " has more than " + MOST_WORDS + " values");
      }
      String text = word.group(word.group(1) != null ? 1 : word.group(2) != null ? 3 : 0);
      words.addAll(Collections.nCopies((int) count, text.replace("\n", "").trim()));
    }
    return words;
  }

  /** The first word of the first of these parameters that has one, or the empty text. */
  String text(String... names) {
    return Stream.of(names)
        .flatMap(name -> words(name).stream().limit(1))
        .filter(word -> !word.isEmpty())
        .findFirst()
        .orElse("");
  }

  double[] numbers(String name) {
    double[] numbers = words(name).stream().mapToDouble(Numbers::parse).toArray();
    if (Arrays.stream(numbers).anyMatch(Double::isNaN)) {
      throw damaged(name + " holds something that is no number");
    }
    return numbers;
  }

  /** For a parameter that only informs, so that any fault is absence. */
  double number(String name, int index, double absent) {
    List<String> words = words(name);
    double number = index < words.size() ? Numbers.parse(words.get(index)) : Double.NaN;
    return Double.isNaN(number) ? absent : number;
  }

  InputException damaged(String fault) {
    return InputException.of(
        Refusal.BAD_FILE, file, "%s. Copy the scan's folder from the scanner again.", fault);
  }
}
