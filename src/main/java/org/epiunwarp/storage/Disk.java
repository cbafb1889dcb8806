package org.epiunwarp.storage;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Renames that outlast a virus scanner, and files that outlast a power cut. */
public final class Disk {
  /** The pauses double, and come to about five seconds. */
  private static final int RETRIES = 9;

  private static final long FIRST_PAUSE_MILLISECONDS = 10;

  private Disk() {}

  /** A change to the file system. */
  interface Change {
    void make() throws IOException;
  }

  static void rename(Path from, Path to) throws IOException {
    patiently(() -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE), to);
  }

  /**
   * On Windows, a scanner or an indexer that has a new file open blocks its renaming for a moment.
   *
   * @param target a folder that appears there is another run's, and will not go away
   */
  static void patiently(Change change, Path target) throws IOException {
    for (int retry = 0; ; retry++) {
      try {
        change.make();
        return;
      } catch (NoSuchFileException | AtomicMoveNotSupportedException lasting) {
        throw lasting;
      } catch (FileSystemException blocked) {
        if (retry == RETRIES || Files.isDirectory(target)) {
          throw blocked;
        }
        pause(FIRST_PAUSE_MILLISECONDS << retry);
      }
    }
  }

  private static void pause(long milliseconds) throws InterruptedIOException {
    try {
      Thread.sleep(milliseconds);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** Waits until the files in a folder, and its list of them, are on the disk. */
  public static void syncFolder(Path folder) {
    File[] files = folder.toFile().listFiles(File::isFile);
    for (File file : files == null ? new File[0] : files) {
      sync(file.toPath(), StandardOpenOption.WRITE);
    }
    syncNames(folder);
  }

  static void syncNames(Path folder) {
    sync(folder, StandardOpenOption.READ);
  }

  private static void sync(Path path, StandardOpenOption access) {
    try (FileChannel channel = FileChannel.open(path, access)) {
      channel.force(true);
    } catch (IOException unsupported) {
      // Windows cannot sync a folder, nor can some network drives a file. The result is still
      // whole.
    }
  }
}
