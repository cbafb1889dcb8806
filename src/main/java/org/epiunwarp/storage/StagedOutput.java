package org.epiunwarp.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/**
 * Files that appear in a folder together and whole, or not at all.
 *
 * <pre>{@code
 * try (StagedOutput output = StagedOutput.inFolder(folder, names, overwrite, inputs)) {
 *   TextFiles.write(output.file("report.json"), text);
 *   output.commit();
 * }
 * }</pre>
 *
 * <p>They are written in a hidden folder on the same disk. A new folder then appears by one rename.
 * In an existing one, the file named last goes first and comes back last, so it marks a whole set.
 */
public final class StagedOutput implements AutoCloseable {
  /** A hard disk takes about a tenth of a second for this much. */
  private static final long QUICK_SYNC_BYTES = 16 << 20;

  private final Path folder;
  private final List<String> names;
  private final boolean overwrite;
  private final Scratch scratch;
  private final Thread onExit = new Thread(this::discard, "discard unfinished output");
  private boolean closed;

  private StagedOutput(
      Path folder, List<String> names, boolean overwrite, Collection<Path> inputs) {
    this.folder = folder;
    this.names = new ArrayList<>(names);
    this.overwrite = overwrite;
    Path existing = folder.toAbsolutePath();
    while (existing.getParent() != null && !isPresent(existing)) {
      if (existing.endsWith("..")) {
        throw InputException.of(
            Refusal.BAD_DESTINATION,
            folder,
            "the folder before \"..\" does not exist. Give the path without it.");
      }
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing)) {
      throw InputException.of(
          Refusal.BAD_DESTINATION,
          existing,
          "this is not a folder, so no results can go in it. Choose another place.");
    }
    try {
      refuseInputs(inputs);
      refuseEarlierResults();
      scratch =
          new Scratch(
              existing, folder.toAbsolutePath().resolve(names.get(names.size() - 1)).normalize());
    } catch (IOException e) {
      throw Failures.unwritable(folder, e);
    }
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /**
   * Checks the destination, and leaves it as it is until {@link #commit}.
   *
   * @param names every file that a job of this kind may write. A commit also removes earlier files
   *     with these names that were not written this time.
   * @param inputs files that must not be replaced even with {@code overwrite}
   */
  public static StagedOutput inFolder(
      Path folder, List<String> names, boolean overwrite, Collection<Path> inputs) {
    return new StagedOutput(folder, names, overwrite, inputs);
  }

  /** As {@link #inFolder}, for one file and the names of any companions beside it. */
  public static StagedOutput forFile(
      Path file, List<String> companions, boolean overwrite, Collection<Path> inputs) {
    List<String> names = new ArrayList<>(companions);
    names.add(String.valueOf(file.getFileName()));
    Path parent = file.getParent();
    return new StagedOutput(
        parent == null ? file.resolveSibling("") : parent, names, overwrite, inputs);
  }

  /** Where to write one of the declared files. */
  public Path file(String name) {
    if (!names.contains(name)) {
      throw new IllegalArgumentException(name + " was not declared");
    }
    return scratch.fresh().resolve(name);
  }

  /** Leaves a file of a declared name as it is. This output must not have written one. */
  public void spare(String name) {
    names.remove(name);
  }

  private void refuseInputs(Collection<Path> inputs) throws IOException {
    for (String name : names) {
      Path target = folder.resolve(name);
      for (Path input : inputs) {
        if (Files.exists(target) && Files.exists(input) && Files.isSameFile(target, input)) {
          throw InputException.of(
              Refusal.BAD_DESTINATION,
              target,
              "this is an input, and is never overwritten. Choose another place for the results.");
        }
      }
    }
  }

  private void refuseEarlierResults() {
    for (String name : names) {
      Path target = folder.resolve(name);
      if (Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)) {
        throw InputException.of(
            Refusal.BAD_DESTINATION,
            target,
            "a folder has this name. Move it, or choose another place for the results.");
      }
      if (!overwrite && isPresent(target)) {
        throw InputException.of(
            Refusal.BAD_DESTINATION,
            target,
            "this already exists. Add %s to replace earlier results, or choose another place.",
            Option.OVERWRITE);
      }
    }
  }

  /**
   * Puts the files in place, synced to the disk unless that would take long. Ctrl-C waits for it.
   */
  public void commit() {
    commit(
        names.stream().mapToLong(name -> file(name).toFile().length()).sum() <= QUICK_SYNC_BYTES);
  }

  private synchronized void commit(boolean synced) {
    if (closed) {
      throw Failures.writing(folder.toAbsolutePath(), new IOException("interrupted"));
    }
    if (synced) {
      Disk.syncFolder(scratch.fresh());
    }
    try {
      boolean isNew = moveAsNewFolder();
      if (!isNew) {
        // Another run may have finished meanwhile.
        refuseEarlierResults();
        replaceFiles();
      }
      if (synced) {
        Disk.syncNames(isNew ? folder.toAbsolutePath().resolve("..") : folder.toAbsolutePath());
      }
    } catch (IOException e) {
      throw Failures.placing(folder.toAbsolutePath(), scratch.keep(), e);
    }
  }

  /** As {@link #commit}, but synced at any size: for results that a later run will trust. */
  public void commitSynced() {
    commit(true);
  }

  private boolean moveAsNewFolder() throws IOException {
    Path target = folder.toAbsolutePath();
    if (isPresent(target)) {
      return false;
    }
    Path parent = target.getParent();
    if (parent != null && !Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    try {
      Disk.rename(scratch.fresh(), target);
      return true;
    } catch (IOException e) {
      if (Files.isDirectory(target)) {
        return false;
      }
      throw e;
    }
  }

  private void replaceFiles() throws IOException {
    Files.createDirectory(scratch.earlier());
    Deque<Path[]> moved = new ArrayDeque<>();
    try {
      // A lone file needs no detour: a rename replaces it in one step.
      for (int i = names.size() - 1; i >= 0 && names.size() > 1; i--) {
        move(folder.resolve(names.get(i)), scratch.earlier().resolve(names.get(i)), moved);
      }
      for (String name : names) {
        move(file(name), folder.resolve(name), moved);
      }
    } catch (IOException e) {
      for (Path[] move : moved) {
        Disk.rename(move[1], move[0]);
      }
      throw e;
    }
    scratch.discardEarlier();
  }

  private static void move(Path from, Path to, Deque<Path[]> moved) throws IOException {
    if (isPresent(from)) {
      Disk.rename(from, to);
      moved.push(new Path[] {from, to});
    }
  }

  private static boolean isPresent(Path path) {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }

  private synchronized void discard() {
    closed = true;
    scratch.close();
  }

  /** Removes whatever was not committed. */
  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException alreadyExiting) {
      // The hook has nothing left to do.
    }
  }
}
