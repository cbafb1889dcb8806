package org.epiunwarp.job.source;

import java.nio.file.Files;
import java.nio.file.Path;
import org.epiunwarp.progress.Progress;

/** Something that gives a field: reversed scans, a map, or the results of an earlier job. */
public interface FieldSource {
  Findings find(Progress progress);

  /** What the user names as a field: a results folder, or a map. */
  static FieldSource at(Path path) {
    return Files.isDirectory(path) ? new StoredField(path) : GivenMap.at(path);
  }
}
