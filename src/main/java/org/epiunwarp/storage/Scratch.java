package org.epiunwarp.storage;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A hidden folder for unfinished outputs. Its owner holds a lock in it, by which a later run tells
 * the remains of a killed process from the work of a live one.
 */
final class Scratch {
  private static final String SUFFIX = ".partial";
  private static final String LOCK = "lock";
  private static final String EARLIER = "earlier";

  /** Closing any channel to a file drops this process's lock on it, so ours are never probed. */
  private static final Set<Path> OURS = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final FileChannel lock;
  private boolean kept;

  /** Makes one in {@code parent}, after removing those that dead runs left for the same target. */
  Scratch(Path parent, Path target) throws IOException {
    String prefix = ".epi-unwarp-" + Integer.toHexString(target.toString().hashCode()) + "-";
    removeAbandoned(parent.toRealPath(), prefix);
    root =
        parent
            .toRealPath()
            .resolve(prefix + Long.toHexString(ThreadLocalRandom.current().nextLong()) + SUFFIX);
    OURS.add(root);
    try {
      Files.createDirectories(fresh());
      lock =
          FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      remove(root);
      throw e;
    }
    tryLock(lock);
  }

  /** Holds the new files. */
  Path fresh() {
    return root.resolve("new");
  }

  /** Holds the files being replaced, for the instant that it takes. */
  Path earlier() {
    return root.resolve(EARLIER);
  }

  void discardEarlier() {
    delete(earlier().toFile());
  }

  /** Spares the new files, now and in later runs, and returns their folder. */
  Path keep() {
    kept = true;
    return fresh();
  }

  void close() {
    try {
      lock.close();
    } catch (IOException e) {
      // Still locked, so a later run will remove it.
      return;
    }
    if (kept) {
      // Without a lock to take, no later run counts it as abandoned.
      delete(root.resolve(LOCK).toFile());
    } else {
      remove(root);
    }
  }

  private static void removeAbandoned(Path parent, String prefix) {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent)) {
      for (Path entry : entries) {
        if (entry.getFileName().toString().startsWith(prefix)
            && !OURS.contains(entry)
            && isAbandoned(entry)) {
          remove(entry);
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      // A folder that cannot be listed may still be written to.
    }
  }

  private static boolean isAbandoned(Path root) {
    try (FileChannel channel = FileChannel.open(root.resolve(LOCK), StandardOpenOption.WRITE)) {
      return tryLock(channel);
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException noLocksOnThisFileSystem) {
      return false;
    }
  }

  /** Leaves earlier results alone: a run killed while replacing them has the only copy here. */
  private static void remove(Path root) {
    String[] earlier = root.resolve(EARLIER).toFile().list();
    // On Ctrl-C other threads may still be adding files.
    for (int attempt = 0; attempt < 3 && (earlier == null || earlier.length == 0); attempt++) {
      if (delete(root.toFile())) {
        break;
      }
    }
    OURS.remove(root);
  }

  private static boolean delete(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    if (children != null) {
      for (File child : children) {
        delete(child);
      }
    }
    return file.delete();
  }
}
