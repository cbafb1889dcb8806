package org.epiunwarp.format.dicom;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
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
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;

/**
 * The DICOM and PAR files under a folder, and what should have been among them but cannot be read.
 */
final class Search extends SimpleFileVisitor<Path> {
  /** A disk's own locked folders hold no scans. */
  private static final Pattern OF_SYSTEM =
      Pattern.compile("(?i)lost\\+found|System Volume Information|\\$RECYCLE\\.BIN");

  private static final Pattern NUMBERS = Pattern.compile("[0-9a-fA-F]*[0-9][0-9a-fA-F]*");

  /** In the order of their names. Hidden ones are passed over. */
  final List<Path> files = new ArrayList<>();

  /** Each with what is wrong with it. */
  final Map<Path, String> lost = new TreeMap<>();

  final List<Path> archives = new ArrayList<>();
  private final Path folder;
  private final List<Path> others = new ArrayList<>();

  Search(Path folder, int depth) {
    this.folder = folder;
    try {
      Files.walkFileTree(folder, EnumSet.of(FileVisitOption.FOLLOW_LINKS), depth, this);
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    }
    Collections.sort(files);
    Set<String> shapes = files.stream().map(Search::shape).collect(Collectors.toSet());
    for (Path file : others) {
      boolean unreadable = !Files.isReadable(file);
      long size = file.toFile().length();
      // Of a series that is wholly unreadable, only the names' lack of any other type tells.
      if (shapes.contains(shape(file))
          || ImageNames.endsWith(file, ".dcm", ".ima")
          || (unreadable && !name(file).matches(".*\\.[A-Za-z]\\w{0,4}"))) {
        lost.put(
            file,
            unreadable
                ? "cannot be read"
                : size == 0
                    ? "is empty"
                    : size < ScannerFiles.SHORTEST
                        ? "has only " + size + " bytes"
                        : "is not DICOM");
      }
    }
  }

  /** What the paths of one series' files share. */
  private static String shape(Path file) {
    return file.resolveSibling(NUMBERS.matcher(name(file)).replaceAll("0")).toString();
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }

  @Override
  public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
    return (!inner.equals(folder) && name(inner).startsWith("."))
            || ImageNames.isParaVisionImage(inner)
        ? FileVisitResult.SKIP_SUBTREE
        : FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
    if (name(file).startsWith(".")
        || name(file).equalsIgnoreCase("DICOMDIR")
        || !(attributes.isRegularFile() || attributes.isSymbolicLink())) {
      return FileVisitResult.CONTINUE;
    }
    if (ImageNames.endsWith(file, ".par")) {
      // FSL's motion parameters are called .par too, but have no .rec.
      if (Files.exists(ScannerFiles.otherHalf(file))) {
        files.add(file);
      }
    } else if (ImageNames.endsWith(file, ".zip", ".tar", ".tgz", ".tar.gz", ".7z", ".rar")) {
      archives.add(file);
    } else if (!ImageNames.endsWith(file, ".rec", ".nii", ".nii.gz", ".json")) {
      (ScannerFiles.isDicom(file) ? files : others).add(file);
    }
    return FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
    if (file.equals(folder)) {
      throw e;
    }
    if (!(e instanceof FileSystemLoopException)
        && !name(file).startsWith(".")
        && !OF_SYSTEM.matcher(name(file)).matches()) {
      lost.put(file, "cannot be opened");
    }
    return FileVisitResult.CONTINUE;
  }

  /** From the folder, with forward slashes. */
  String relative(Path file) {
    return folder
        .toAbsolutePath()
        .relativize(file.toAbsolutePath())
        .toString()
        .replace(File.separatorChar, '/');
  }
}
