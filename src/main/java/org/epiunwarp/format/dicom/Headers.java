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

  /** Those whose header may have drawn a complaint. */
  final BitSet doubted = new BitSet();

  /** The line after the last that names a file. All before it is about headers. */
  int end;

  int last;

  Headers(List<String> said) {
    int file = -1;
    for (int at = 0; at < said.size(); at++) {
      String line = said.get(at);
      Matcher named = FILE.matcher(line);
      Matcher facts = FACTS.matcher(line);
      if (named.find()) {
        int next = Integer.parseInt(named.group(2));
        // A complaint comes just before or just after its file's name.
        if (!Trouble.in(said.subList(end, at)).isEmpty()) {
          doubted.set(next);
          doubted.set(file < 0 ? next : file);
        }
        end = at + 1;
        file = next;
        last = next;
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

  /** The files that were dropped from a series that has others, which dcm2niix does in silence. */
  BitSet dropped() {
    BitSet dropped = new BitSet();
    series.values().stream().filter(valid::intersects).forEach(dropped::or);
    dropped.andNot(valid);
    return dropped;
  }
}
