package org.epiunwarp.format.dicom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** What one run of dcm2niix said and wrote. A file is known by its number, as in {@code f12}. */
final class Transcript {
  private static final int NOTHING_FOUND = 2;
  private static final Pattern CONVERTED = Pattern.compile("^Convert (\\d+) DICOM as .*?f(\\d+)_");

  final int status;
  final Headers headers;
  private final List<String> lines;
  private final List<Path> images;
  private final Set<Trouble> troubles;

  /** How many files went into images that drew no complaint, by the first of them. */
  private final Map<Integer, Integer> cleanlyUsed = new HashMap<>();

  private final BitSet doubted = new BitSet();

  Transcript(Path output, int status, List<String> said, List<String> errors) throws IOException {
    this.status = status;
    headers = new Headers(said);
    lines = said.stream().filter(line -> !line.startsWith(" ")).collect(Collectors.toList());
    // An image without a sidecar is a failure's remains, or a variant such as one with a trace.
    try (Stream<Path> written = Files.list(output)) {
      images =
          written
              .filter(
                  f -> f.toString().endsWith(".nii") && ImageNames.companion(f, ".json") != null)
              .sorted(Comparator.comparing(Transcript::firstFile).thenComparing(Path::toString))
              .collect(Collectors.toList());
    }
    for (int line = 0, from = 0; line < lines.size(); line++) {
      Matcher converted = CONVERTED.matcher(lines.get(line));
      if (converted.find()) {
        int first = Integer.parseInt(converted.group(2));
        cleanlyUsed.merge(first, Integer.valueOf(converted.group(1)), Integer::sum);
        doubted.set(first, doubted.get(first) || !Trouble.in(lines.subList(from, line)).isEmpty());
        from = line;
      }
    }
    lines.addAll(errors);
    troubles = Trouble.in(lines);
    if (headers.lostAFile() && !troubles.contains(Trouble.COMPRESSED)) {
      troubles.add(Trouble.DAMAGED);
    }
  }

  static int firstFile(Path image) {
    return Integer.parseInt(ImageNames.stem(image).replaceFirst("^f(\\d+).*", "$1"));
  }

  List<Path> images() {
    return new ArrayList<>(images);
  }

  Set<Trouble> troubles() {
    return troubles;
  }

  boolean foundNothing() {
    return status == NOTHING_FOUND;
  }

  /** Whether all these files went into images, with no complaint since the image before. */
  boolean convertedCleanly(BitSet files) {
    int used =
        images.stream()
            .mapToInt(Transcript::firstFile)
            .distinct()
            .filter(files::get)
            .map(first -> cleanlyUsed.getOrDefault(first, 0))
            .sum();
    return used >= files.cardinality() && !files.intersects(doubted);
  }

  /** Null if the program is not dcm2niix, or crashed before its words were flushed. */
  @Nullable String version() {
    return find("dcm2niiX version (v\\S+)");
  }

  /** After {@code -n -1}: what selects the first series in another run. */
  @Nullable String listedChecksum() {
    return find("^\\t(\\d+)\\t");
  }

  /** The file that made it give up, if one did. */
  @Nullable Integer fatalFile() {
    String number = find("aborted due to corrupt .*f(\\d+)");
    return number == null ? null : Integer.valueOf(number);
  }

  /** Its own first error, for a failure that we have no words for. */
  String firstError() {
    String error = find("^Error: +(\\S.{0,150})");
    return error == null ? "exit status " + status : error.trim();
  }

  private @Nullable String find(String regex) {
    Pattern pattern = Pattern.compile(regex);
    return lines.stream()
        .map(pattern::matcher)
        .filter(Matcher::find)
        .map(matcher -> matcher.group(1))
        .findFirst()
        .orElse(null);
  }
}
