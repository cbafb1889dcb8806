package org.epiunwarp.format.dicom;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;

/** Tells the files that need converting from all others. */
public final class ScannerFiles {
  private static final int PREAMBLE = 128;

  private ScannerFiles() {}

  /** Whether a path that names a scan is a folder, DICOM or PAR/REC. A NIfTI file is not opened. */
  public static boolean needsConverting(Path path) {
    if (Files.isDirectory(path)) {
      return true;
    }
    return !ImageNames.endsWith(path, ".nii", ".nii.gz")
        && Files.isRegularFile(path)
        && (isParOrRec(path) || isDicom(path));
  }

  static boolean isParOrRec(Path file) {
    return ImageNames.endsWith(file, ".par", ".rec");
  }

  /** Old files have no preamble, and start with an element of group 8. */
  static boolean isDicom(Path file) {
    byte[] start = new byte[2 * PREAMBLE];
    try (InputStream in = Files.newInputStream(file)) {
      if (in.read(start) < start.length) {
        return false;
      }
    } catch (IOException e) {
      return false;
    }
    return new String(start, PREAMBLE, 4, StandardCharsets.ISO_8859_1).equals("DICM")
        || (start[0] == 8 && start[1] == 0 && start[3] == 0);
  }

  /** The DICOM and PAR files down to a depth, in the order of their names. Hidden ones are not. */
  static List<Path> under(Path folder, int depth) {
    List<Path> found = new ArrayList<>();
    SimpleFileVisitor<Path> collector =
        new SimpleFileVisitor<Path>() {
          @Override
          public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
            return !inner.equals(folder) && isHidden(inner)
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile() && !isHidden(file) && holdsScan(file)) {
              found.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            // A disk's own locked folders, and links that lead in a circle, hold no scans.
            if (file.equals(folder)) {
              throw e;
            }
            return FileVisitResult.CONTINUE;
          }
        };
    try {
      Files.walkFileTree(folder, EnumSet.of(FileVisitOption.FOLLOW_LINKS), depth, collector);
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    }
    Collections.sort(found);
    return found;
  }

  private static boolean isHidden(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".");
  }

  /** FSL's motion parameters are called .par too, but have no .rec. */
  private static boolean holdsScan(Path file) {
    if (ImageNames.endsWith(file, ".par")) {
      return Files.exists(otherHalf(file));
    }
    return !String.valueOf(file.getFileName()).equalsIgnoreCase("DICOMDIR")
        && !ImageNames.endsWith(file, ".rec")
        && isDicom(file);
  }

  /** A PAR file's REC or a REC file's PAR, whether it exists or not. */
  static Path otherHalf(Path file) {
    String name = String.valueOf(file.getFileName());
    String stem = name.substring(0, name.length() - 3);
    boolean par = ImageNames.endsWith(file, ".par");
    Path lower = file.resolveSibling(stem + (par ? "rec" : "par"));
    return Files.exists(lower) ? lower : file.resolveSibling(stem + (par ? "REC" : "PAR"));
  }
}
