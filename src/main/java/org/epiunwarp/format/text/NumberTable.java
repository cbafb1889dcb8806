package org.epiunwarp.format.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Limits;

/** Rows of numbers in a text file, however a tool, a spreadsheet or a person spaced them. */
final class NumberTable {
  private static final Pattern LINE = Pattern.compile("[^\\n]++");
  private static final Pattern WORD = Pattern.compile("[^\\s\\p{Z};\"'\\[\\]]++");
  private static final Pattern WORD_BETWEEN_COMMAS = Pattern.compile("[^\\s\\p{Z};\"'\\[\\],]++");
  private static final Pattern GAP = Pattern.compile("(?i)[+-]?nan|n/?a");
  private static final Pattern THOUSANDS_OR_DECIMAL = Pattern.compile("[1-9]\\d?,\\d00");

  private NumberTable() {}

  /** The rows that are not blank or comments. */
  static List<double[]> read(Path file) {
    return read(file, false);
  }

  /** With {@code gapsAreZero}, a value that is written as missing counts as 0. */
  static List<double[]> read(Path file, boolean gapsAreZero) {
    List<double[]> rows = new ArrayList<>();
    int room = Limits.TEXT_VALUES;
    for (Matcher lines = LINE.matcher(TextFiles.read(file)); lines.find(); ) {
      String line = lines.group().split("#", 2)[0];
      List<String> words = words(file, line, WORD, room);
      if (!commasAreDecimal(words)) {
        words = words(file, line, WORD_BETWEEN_COMMAS, room);
      }
      room -= words.size();
      double[] row = new double[words.size()];
      for (int i = 0; i < row.length; i++) {
        boolean gap = gapsAreZero && GAP.matcher(words.get(i)).matches();
        row[i] = gap ? 0 : number(file, rows.size() + 1, words.get(i));
      }
      if (row.length > 0) {
        rows.add(row);
      }
    }
    return rows;
  }

  private static List<String> words(Path file, String line, Pattern word, int room) {
    List<String> words = new ArrayList<>();
    for (Matcher matcher = word.matcher(line); matcher.find(); ) {
      if (words.size() == room) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            file,
            "it has more than "
                + Limits.TEXT_VALUES
                + " entries. Check that it is the right file.");
      }
      words.add(matcher.group());
    }
    return words;
  }

  /** Only where something else already separates the numbers. */
  private static boolean commasAreDecimal(List<String> words) {
    for (String word : words) {
      if (word.startsWith(",")
          || word.endsWith(",")
          || word.indexOf(',') != word.lastIndexOf(',')) {
        return false;
      }
    }
    return words.size() > 1;
  }

  private static double number(Path file, int row, String word) {
    double value = Numbers.parse(word);
    if (Double.isNaN(value) || THOUSANDS_OR_DECIMAL.matcher(word).matches()) {
      String fault = Double.isNaN(value) ? " is not a number" : " could be a fraction or thousands";
      throw InputException.of(
          Refusal.BAD_TABLE,
          file,
          Phrase.quote(word)
              + " in row "
              + row
              + fault
              + ". Write only plain numbers, such as 1000 or 0.05, with spaces between them.");
    }
    return value;
  }
}
