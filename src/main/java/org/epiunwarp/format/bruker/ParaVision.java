package org.epiunwarp.format.bruker;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;

/**
 * Finds and opens the scans of Bruker's ParaVision, versions 5 to 360. A scan is a numbered folder
 * with {@code method} and {@code acqp}, and its reconstructions are {@code pdata/1} and so on.
 */
public final class ParaVision {
  static final String RECONSTRUCTIONS = "pdata";

  /** From a study's folder to a reconstruction. */
  private static final int STUDY_DEPTH = 3;

  private static final List<String> FILES =
      Arrays.asList(
          ImageNames.PARAVISION_PIXELS, ImageNames.PARAVISION_HEADER, "reco", "method", "acqp");

  /** So that 9 comes before 10. */
  private static final Comparator<File> BY_NUMBER =
      Comparator.<File>comparingInt(file -> file.getName().length()).thenComparing(File::getName);

  private ParaVision() {}

  /** Whether a file has the name of one of a scan's own. */
  public static boolean isOwnFile(Path file) {
    return FILES.contains(String.valueOf(file.getFileName())) && Files.isRegularFile(file);
  }

  /**
   * The scans that a user means by a study, a scan, a reconstruction or one of their files. Of a
   * scan's reconstructions, the first counts.
   *
   * @return none if the path is not ParaVision's
   */
  public static List<Scan> named(Path path) {
    Path folder = isOwnFile(path) ? path.toAbsolutePath().resolveSibling("") : path;
    List<Path> found = new ArrayList<>();
    collect(folder, STUDY_DEPTH, new HashSet<>(), found);
    if (found.isEmpty() && (isOwnFile(path) || Files.isRegularFile(path.resolve("acqp")))) {
      throw InputException.of(
          Refusal.BAD_FILE,
          path,
          "this ParaVision scan has no 2dseq with a visu_pars beside it. Reconstruct it in ParaVision, and copy its whole folder.");
    }
    Set<Path> scans = new HashSet<>();
    found.removeIf(
        one -> one.resolveSibling("").endsWith(RECONSTRUCTIONS) && !scans.add(one.getParent()));
    return found.stream()
        .flatMap(one -> new Reconstruction(one).scans(path).stream())
        .collect(Collectors.toList());
  }

  /** The folder of every reconstruction under a folder. */
  public static List<Path> under(Path folder) {
    List<Path> found = new ArrayList<>();
    collect(folder, Integer.MAX_VALUE, new HashSet<>(), found);
    return found;
  }

  private static void collect(Path folder, int depth, Set<Path> seen, List<Path> found) {
    if (ImageNames.isParaVisionImage(folder)) {
      found.add(folder);
      return;
    }
    File[] inner =
        depth > 0
            ? folder
                .toFile()
                .listFiles(file -> file.isDirectory() && !file.getName().startsWith("."))
            : null;
    try {
      // A link may lead in a circle.
      if (inner != null && seen.add(folder.toRealPath())) {
        Stream.of(inner)
            .sorted(BY_NUMBER)
            .forEach(one -> collect(one.toPath(), depth - 1, seen, found));
      }
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    }
  }
}
