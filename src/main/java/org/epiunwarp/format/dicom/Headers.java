package org.epiunwarp.format.dicom;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What dcm2niix, when verbose, says of each file that it reads. Files are known by number. */
final class Headers {
  /** What it adds to the number of a series' second polarity. */
  private static final long OTHER_POLARITY = 1000;

  private static final Pattern FILE = Pattern.compile("^(DICOM file:|Skipping ).*f(\\d+)'?$");
  private static final Pattern FACTS =
      Pattern.compile("^ acq .* ser (-?\\d{1,18}) dim (\\d+)x.* valid (\\d)");

  /** The files of each series number. Several studies may share one. */
  final Map<Long, BitSet> series = new TreeMap<>();

  final BitSet read = new BitSet();

  /** Those with an image that it can use. */
  final BitSet valid = new BitSet();

  /** Those that claim to have an image, unlike a report. */
  final BitSet pictures = new BitSet();

  /** Those that it knows to hold something else, such as a spectrum. */
  private final BitSet skipped = new BitSet();

  Headers(List<String> said) {
    int file = -1;
    for (String line : said) {
      Matcher named = FILE.matcher(line);
      Matcher facts = FACTS.matcher(line);
      if (named.find()) {
        file = Integer.parseInt(named.group(2));
        read.set(file);
        skipped.set(file, skipped.get(file) || line.startsWith("Skipping"));
      } else if (file >= 0 && facts.find() && !skipped.get(file)) {
        long number = Long.parseLong(facts.group(1));
        series.computeIfAbsent(number, n -> new BitSet()).set(file);
        valid.set(file, facts.group(3).equals("1"));
        pictures.set(file, !facts.group(2).matches("[01]"));
      }
    }
  }

  /** The files that share a file's series number, in either polarity. */
  BitSet around(int file) {
    BitSet files = new BitSet();
    files.set(file);
    series.forEach(
        (number, members) -> {
          for (int step = -1; members.get(file) && step <= 1; step++) {
            files.or(series.getOrDefault(number + step * OTHER_POLARITY, members));
          }
        });
    return files;
  }

  /** Whether a file was dropped from a series that has others, which dcm2niix does in silence. */
  boolean lostAFile() {
    return series.values().stream()
        .anyMatch(files -> files.intersects(valid) && !files.stream().allMatch(valid::get));
  }
}
