package org.epiunwarp.format.dicom;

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
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** What one run of dcm2niix said and wrote. A file is known by its number, as in {@code f12}. */
final class Transcript {
  private static final int NOTHING_FOUND = 2;

  /** A crash gives a status from here up, or on Windows a negative one. */
  private static final int CRASHED = 128;

  private static final Pattern CONVERTED = Pattern.compile("^Convert (\\d+) DICOM as .*?f(\\d+)_");

  final int status;
  final Headers headers;
  final Map<Path, Sidecar> sidecars;
  private final List<String> lines;
  private final List<Path> images;
  private final Set<Trouble> troubles;

  /** How many files went into images that drew no complaint, by the first of them. */
  private final Map<Integer, Integer> cleanlyUsed = new HashMap<>();

  private final BitSet doubted = new BitSet();

  /** Takes the sidecars that it wrote, by their images. */
  Transcript(Map<Path, Sidecar> sidecars, int status, List<String> said, List<String> errors) {
    this.status = status;
    this.sidecars = sidecars;
    headers = new Headers(said);
    lines = new ArrayList<>(said);
    // An image without a sidecar is a failure's remains, or a variant such as one with a trace.
    images =
        sidecars.keySet().stream()
            .filter(Files::exists)
            .sorted(Comparator.comparing(Transcript::firstFile).thenComparing(Path::toString))
            .collect(Collectors.toList());
    doubted.or(headers.doubted);
    // A complaint may be about the image before it or the one after, or at first about the last
    // header.
    int previous = headers.last;
    int from = headers.end;
    for (int line = from; line <= lines.size(); line++) {
      Matcher converted = CONVERTED.matcher(line < lines.size() ? lines.get(line) : "");
      boolean found = converted.find();
      if (found || line == lines.size()) {
        int first = found ? Integer.parseInt(converted.group(2)) : previous;
        cleanlyUsed.merge(first, found ? Integer.parseInt(converted.group(1)) : 0, Integer::sum);
        if (!Trouble.in(lines.subList(from, line)).isEmpty()) {
          doubted.set(previous);
          doubted.set(first);
        }
        previous = first;
        from = line;
      }
    }
    // Its errors do not come in step with the rest, so they may be about any file.
    if (!Trouble.in(errors).isEmpty()) {
      doubted.or(headers.read);
    }
    lines.addAll(errors);
    troubles = Trouble.in(lines);
    if (!headers.dropped().isEmpty() && !troubles.contains(Trouble.COMPRESSED)) {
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

  boolean crashed() {
    return status < 0 || status >= CRASHED;
  }

  boolean foundNothing() {
    return status == NOTHING_FOUND;
  }

  /** Whether all these files went into images, with no complaint that could be about them. */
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
