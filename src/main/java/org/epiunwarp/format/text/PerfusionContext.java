package org.epiunwarp.format.text;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** The table that says which volumes of a perfusion run are labels, controls and so on. */
public final class PerfusionContext {
  private static final String COLUMN = "volume_type";
  private static final List<String> TYPES =
      Arrays.asList("control", "label", "m0scan", "deltam", "cbf", "norf", "n/a");

  private PerfusionContext() {}

  /** The name that BIDS gives it. */
  public static String nameFor(Path image) {
    return ImageNames.stem(image).replaceFirst("_asl$", "") + "_aslcontext.tsv";
  }

  /** The one beside an image. */
  public static @Nullable Path beside(Path image) {
    Path file = image.resolveSibling(nameFor(image));
    return Files.exists(file) ? file : null;
  }

  /** Each volume's type, in lower case. */
  public static List<String> read(Path file, int volumes) {
    List<List<String>> rows =
        Stream.of(TextFiles.read(file).toLowerCase(Locale.ROOT).split("\n", -1))
            .map(
                line -> Arrays.asList(line.replace("\"", "").trim().split("\\s*[\t,;]\\s*| +", -1)))
            .filter(cells -> !String.join("", cells).isEmpty())
            .collect(Collectors.toList());
    int column = rows.isEmpty() ? -1 : rows.get(0).indexOf(COLUMN);
    List<String> types = new ArrayList<>();
    for (List<String> cells : rows.subList(column < 0 ? 0 : 1, rows.size())) {
      String type = column < cells.size() ? cells.get(Math.max(0, column)) : "";
      if (!TYPES.contains(type)) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            file,
            "%s is no %s. Give control, label, m0scan, deltam, cbf, noRF or n/a.",
            Phrase.quote(type),
            COLUMN);
      }
      types.add(type);
    }
    if (types.size() != volumes) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          file,
          "it has %s, and the series has %s. Give a row for each volume.",
          Numbers.count(types.size(), "row"),
          Numbers.count(volumes, "volume"));
    }
    return types;
  }

  /** Whether a volume of this type was computed from others, and so shows no anatomy. */
  public static boolean isDerived(String type) {
    return type.equals("deltam") || type.equals("cbf");
  }
}
