package org.epiunwarp.job.bids.raw;

import java.util.Set;
import java.util.TreeSet;

/** Reads a field map's {@code IntendedFor}. */
final class IntendedFor {
  private static final String THIS_DATASET = "bids::";

  private IntendedFor() {}

  /** What it names, from the dataset's root and without extensions, since gzip changes those. */
  static Set<String> stems(BidsImage fieldMap) {
    String subject = fieldMap.name.substring(0, fieldMap.name.indexOf('/') + 1);
    Set<String> stems = new TreeSet<>();
    for (String entry : fieldMap.sidecar().texts("IntendedFor")) {
      String path = entry.startsWith(THIS_DATASET) ? entry.substring(THIS_DATASET.length()) : entry;
      path = path.replace('\\', '/').replaceFirst("^\\.?/", "");
      if (!path.contains("/") && !path.startsWith("bids:")) {
        // A bare name says its own folder.
        String datatype =
            path.matches(".*_dwi(\\..*)?")
                ? "dwi"
                : path.matches(".*_(asl|m0scan)(\\..*)?") ? "perf" : "func";
        path = fieldMap.session() + "/" + datatype + "/" + path;
      }
      stems.add(stem(path.startsWith("sub-") || path.startsWith("bids:") ? path : subject + path));
    }
    return stems;
  }

  static String stem(String path) {
    return path.replaceFirst("\\.nii(\\.gz)?$", "");
  }
}
