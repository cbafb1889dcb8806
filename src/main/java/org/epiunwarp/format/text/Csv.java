package org.epiunwarp.format.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A table in which text stays text, even in a spreadsheet that would run it as a formula. */
public final class Csv {
  private static final String FORMULA_STARTS = "=+-@";

  private final String separator;
  private final StringBuilder text = new StringBuilder();

  private Csv(String separator) {
    this.separator = separator;
  }

  public static Csv commaSeparated() {
    return new Csv(",");
  }

  public static Csv tabSeparated() {
    return new Csv("\t");
  }

  /** Adds a row. A {@link Number} is written as one, null and NaN as nothing, the rest as text. */
  public Csv row(@Nullable Object... cells) {
    return row(Arrays.asList(cells));
  }

  public Csv row(List<?> cells) {
    StringJoiner line = new StringJoiner(separator, "", "\n");
    for (Object cell : cells) {
      line.add(format(cell));
    }
    text.append(line);
    return this;
  }

  private String format(@Nullable Object cell) {
    if (cell == null) {
      return "";
    }
    if (cell instanceof Number) {
      return Double.isNaN(((Number) cell).doubleValue()) ? "" : cell.toString();
    }
    String value = cell.toString();
    String trimmed = value.trim();
    if (!trimmed.isEmpty() && FORMULA_STARTS.indexOf(trimmed.charAt(0)) >= 0) {
      value = "'" + value;
    }
    boolean plain = value.chars().noneMatch(c -> c < ' ' || c == '"' || c == ',' || c == ';');
    return plain ? value : '"' + value.replace("\"", "\"\"") + '"';
  }

  public void write(Path file) {
    TextFiles.write(file, toString());
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
