package org.epiunwarp.job.apply;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Finds the first echo's magnitude image of a run, by the names that BIDS and dcm2niix give. */
final class RunNames {
  private RunNames() {}

  /** That image if it lies beside this one and is another, or else null. */
  static @Nullable Path leaderOf(Path image) {
    String stem = ImageNames.stem(image);
    String leader =
        stem.replaceFirst("_part-(phase|real|imag)(?=_|$)", "_part-mag")
            .replaceFirst("_(ph|real|imaginary)$", "")
            .replaceFirst("_echo-(0*)\\d+(?=_|$)", "_echo-$11")
            .replaceFirst("_e\\d+$", "_e1");
    String extension = String.valueOf(image.getFileName()).substring(stem.length());
    // dcm2niix may leave the first echo without a suffix.
    return Stream.of(leader, leader.replaceFirst("_e1$", ""))
        .filter(name -> !name.equals(stem) && !(stem.endsWith("_e1") && leader.equals(stem)))
        .map(name -> image.resolveSibling(name + extension))
        .filter(Files::exists)
        .findFirst()
        .orElse(null);
  }
}
