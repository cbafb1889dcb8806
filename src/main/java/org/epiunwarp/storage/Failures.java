package org.epiunwarp.storage;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;

/** Puts what went wrong with a file into the user's words. */
public final class Failures {

  private Failures() {}

  public static InputException reading(Path file, IOException cause) {
    return InputException.of(Refusal.UNREADABLE_FILE, file, whyUnreadable(file, cause))
        .causedBy(cause);
  }

  public static UncheckedIOException writing(Path file, IOException cause) {
    return new UncheckedIOException(
        "Cannot write "
            + file.getFileName()
            + " ("
            + reason(cause)
            + "). Check that the disk has room and may be written to, or choose another folder.",
        cause);
  }

  /** For results that are finished but could not be renamed. */
  static UncheckedIOException placing(Path folder, Path kept, IOException cause) {
    return new UncheckedIOException(
        "Cannot put the results in "
            + folder
            + " ("
            + reason(cause)
            + "). They are complete, and kept in "
            + kept
            + ". Close any program that has a file open there, and move them or run again.",
        cause);
  }

  /** For a destination that is refused before any work is done. */
  public static InputException unwritable(Path folder, IOException cause) {
    return InputException.of(
        Refusal.BAD_DESTINATION,
        folder,
        "cannot write here ("
            + reason(cause)
            + "). Choose another folder, or check its permissions and free space.");
  }

  static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        cause instanceof FileSystemException
            ? ((FileSystemException) cause).getReason()
            : cause.getMessage();
    return reason == null ? cause.getClass().getSimpleName() : reason;
  }

  private static String whyUnreadable(Path file, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return Files.isSymbolicLink(file)
          ? "this is a link to a file that is not there. In a DataLad dataset, run datalad get."
          : "no such file. Check the name and the folder.";
    }
    if (cause instanceof EOFException) {
      return "the file is incomplete: it ends before its data does. Copy or download it again.";
    }
    if (cause instanceof ZipException) {
      return "its compressed data is damaged (" + reason(cause) + "). Copy or download it again.";
    }
    return "cannot be read (" + reason(cause) + "). Check the file and its permissions.";
  }
}
