package org.epiunwarp.format.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Limits;

/** Reads a table with named columns, however a spreadsheet or a person saved it. */
public final class Table {
  private static final char[] SEPARATORS = {'\t', ';', ',', '|'};

  /** What {@link Csv} or a spreadsheet puts about a text, so that it stays one. */
  private static final Pattern GUARDED = Pattern.compile("(?s)=\"(.*)\"|'(\\s*[=+@-].*)");

  private Table() {}

  /** One row below the header. */
  public static final class Row {
    /** From 1, as a spreadsheet counts. */
    public final int number;

    /** By the columns' names, in lower case and without a unit in brackets. */
    public final Map<String, String> cells = new HashMap<>();

    Row(int number) {
      this.number = number;
    }
  }

  /** The rows that are not empty, below the first that names all these columns. */
  public static List<Row> read(Path file, List<String> columns) {
    String text = TextFiles.read(file);
    for (char separator : SEPARATORS) {
      List<List<String>> rows = split(file, text, separator);
      for (int n = 0; n < rows.size(); n++) {
        if (names(rows.get(n)).containsAll(columns)) {
          return below(file, rows, n, columns);
        }
      }
    }
    throw InputException.of(
        Refusal.BAD_TABLE,
        file,
        text.startsWith("PK\3\4")
            ? "this is a spreadsheet's own file. Save it as CSV, with the columns %s."
            : "no row names the columns %s. Keep the header as it was, and save the table as CSV.",
        String.join(", ", columns));
  }

  private static List<String> names(List<String> header) {
    return header.stream()
        .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[(\\[].*|^\\W+|[\\W_]+$", "").trim())
        .collect(Collectors.toList());
  }

  private static List<Row> below(
      Path file, List<List<String>> all, int header, List<String> columns) {
    List<String> names = names(all.get(header));
    for (String column : columns) {
      if (Collections.frequency(names, column) > 1) {
        throw InputException.of(
            Refusal.BAD_TABLE, file, "two columns are called %s. Remove or rename one.", column);
      }
    }
    List<Row> rows = new ArrayList<>();
    for (int n = header + 1; n < all.size(); n++) {
      List<String> cells = all.get(n);
      if (cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            file,
            "row %d has more cells than the header. Put quotes about a cell that holds a comma.",
            n + 1);
      }
      if (cells.stream().anyMatch(cell -> !cell.isEmpty()) && !names(cells).containsAll(columns)) {
        Row row = new Row(n + 1);
        for (int i = 0; i < names.size(); i++) {
          row.cells.put(names.get(i), i < cells.size() ? cells.get(i) : "");
        }
        rows.add(row);
      }
    }
    return rows;
  }

  private static List<List<String>> split(Path file, String text, char separator) {
    List<List<String>> rows = new ArrayList<>();
    List<String> row = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    int cells = 0;
    for (int at = 0; at <= text.length(); at++) {
      char c = at < text.length() ? text.charAt(at) : '\n';
      if (quoted && text.startsWith("\"\"", at)) {
        cell.append(text.charAt(++at));
      } else if (c == '"' && (quoted || isBlank(cell))) {
        quoted = !quoted;
      } else if (at == text.length() || (!quoted && (c == separator || c == '\n'))) {
        if (++cells > Limits.TEXT_VALUES) {
          throw InputException.of(
              Refusal.BAD_TABLE,
              file,
              "it has more than %d cells. Check that it is the right file.",
              Limits.TEXT_VALUES);
        }
        row.add(plain(cell.toString()));
        cell.setLength(0);
        if (c == '\n') {
          rows.add(row);
          row = new ArrayList<>();
        }
      } else {
        cell.append(c);
      }
    }
    return rows;
  }

  private static boolean isBlank(CharSequence text) {
    return text.chars().allMatch(c -> c == ' ');
  }

  private static String plain(String cell) {
    String trimmed = cell.replace("\u200b", "").trim();
    Matcher guarded = GUARDED.matcher(trimmed);
    return guarded.matches() ? guarded.group(guarded.group(1) == null ? 2 : 1).trim() : trimmed;
  }
}
