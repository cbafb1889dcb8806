package org.epiunwarp.format.dicom;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epiunwarp.storage.ImageNames;

/** Tells the files that need converting from all others. */
public final class ScannerFiles {
  private static final int PREAMBLE = 128;

  /** In bytes: no header is shorter. */
  static final int SHORTEST = 2 * PREAMBLE;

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
    byte[] start = new byte[SHORTEST];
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

  /** A PAR file's REC or a REC file's PAR, whether it exists or not. */
  static Path otherHalf(Path file) {
    String name = String.valueOf(file.getFileName());
    String stem = name.substring(0, name.length() - 3);
    boolean par = ImageNames.endsWith(file, ".par");
    Path lower = file.resolveSibling(stem + (par ? "rec" : "par"));
    return Files.exists(lower) ? lower : file.resolveSibling(stem + (par ? "REC" : "PAR"));
  }
}
