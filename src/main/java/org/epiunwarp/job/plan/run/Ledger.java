package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.FolderLock;
import org.epiunwarp.storage.StagedOutput;

/**
 * The record of every file that runs have written to an output folder, held under a lock. No other
 * file is replaced or removed there.
 *
 * <p>A file's line is on the disk before the file is, and the line of the one that it replaces
 * stays until the run ends. So wherever a run is killed, each of its files matches some line.
 */
public final class Ledger implements AutoCloseable {
  private static final String NAME = ".epi-unwarp.files";

  /** What lies at a path. */
  enum State {
    ABSENT,
    INTACT,
    /** Ours, but cut short, so that nothing is lost by making it again. */
    CUT,
    /** Something else than we wrote there. */
    CHANGED,
    FOREIGN
  }

  private final Path root;
  private final Path record;
  private final FolderLock lock;
  private final boolean overwrite;
  private final Set<Path> inputs = new HashSet<>();

  /** By file, the oldest line first. */
  private final Map<String, List<Entry>> entries = new TreeMap<>();

  /** The files that this run has put in place, whose earlier lines are then spent. */
  private final Set<String> placed = new HashSet<>();

  private boolean changed;

  /**
   * Opens the record in a folder, for files anywhere under a root.
   *
   * @param overwrite whether a result may replace what is not an earlier one of its scans
   * @param waits whether to wait for another run, or to refuse
   */
  public Ledger(Path root, Path folder, boolean overwrite, boolean waits) {
    this.root = root;
    this.overwrite = overwrite;
    record = folder.resolve(NAME);
    lock = new FolderLock(OwnFiles.created(folder), waits);
    try {
      String text = isNew() ? "" : new String(Files.readAllBytes(record), StandardCharsets.UTF_8);
      for (String line : text.split("\n", -1)) {
        Optional.ofNullable(Entry.parse(line)).ifPresent(this::add);
      }
    } catch (IOException e) {
      lock.close();
      throw Failures.reading(record, e);
    }
  }

  /** Whether nothing was ever recorded here, as in the output of an early release. */
  public boolean isNew() {
    return !Files.exists(record);
  }

  boolean overwrites() {
    return overwrite;
  }

  private void add(Entry entry) {
    entries.computeIfAbsent(entry.file, file -> new ArrayList<>()).add(entry);
  }

  String nameOf(Path path) {
    return root.toAbsolutePath()
        .relativize(path.toAbsolutePath())
        .toString()
        .replace(File.separatorChar, '/');
  }

  /** Counts a file as ours, as it is now. That is stored with the first change. */
  public void adopt(Path file, Claim claim) {
    if (Files.isRegularFile(file) && !entries.containsKey(nameOf(file))) {
      add(Entry.of(nameOf(file), file, claim));
    }
  }

  /** Names files that are read, and so are never replaced, wherever their links lead. */
  public void protect(Collection<Path> read) {
    read.forEach(file -> inputs.add(OwnFiles.real(file)));
  }

  private boolean isInput(Path path) {
    return !Files.isSymbolicLink(path) && inputs.contains(OwnFiles.real(path));
  }

  private List<Entry> linesOf(Path path) {
    return entries.getOrDefault(nameOf(path), Collections.emptyList());
  }

  boolean lists(Path path) {
    return !linesOf(path).isEmpty();
  }

  State state(Path path) {
    List<Entry> lines = linesOf(path);
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      return State.ABSENT;
    }
    if (lines.stream().anyMatch(line -> line.describes(path))) {
      return State.INTACT;
    }
    return lines.isEmpty()
        ? State.FOREIGN
        : lines.stream().anyMatch(line -> line.wasCutTo(path)) ? State.CUT : State.CHANGED;
  }

  private boolean isOurs(Path path) {
    return EnumSet.of(State.INTACT, State.CUT).contains(state(path)) && !isInput(path);
  }

  /** Each recorded file that is still there, with the scan that it belongs to. */
  Map<Path, String> files() {
    Map<Path, String> files = new LinkedHashMap<>();
    entries.forEach(
        (name, lines) -> files.put(root.resolve(name), lines.get(lines.size() - 1).claim.scan));
    files.keySet().removeIf(file -> !Files.exists(file));
    return files;
  }

  /**
   * Refuses a place that holds an input, another's file, or the result of other scans. It reads no
   * file.
   */
  public void reserve(Path path, Claim claim) {
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    if (isInput(path)) {
      throw InputException.of(
          Refusal.BAD_DESTINATION,
          path,
          "this is an input, or a link to it is, and so it is never overwritten. Choose another place for the results.");
    }
    if (!overwrite && linesOf(path).stream().allMatch(line -> line.claim.contradicts(claim))) {
      throw InputException.of(
          Refusal.BAD_DESTINATION,
          path,
          "this already exists, and was not made from these scans. Add %s to replace it, or choose another place.",
          Option.OVERWRITE);
    }
  }

  /** The same, and one of our files that has been changed. */
  public void require(Path path, Claim claim) {
    reserve(path, claim);
    if (!overwrite && state(path) == State.CHANGED) {
      throw InputException.of(
          Refusal.BAD_DESTINATION,
          path,
          "this is no longer the file that was written here, so it is not replaced. Move it, or add %s.",
          Option.OVERWRITE);
    }
  }

  /**
   * Puts staged files in place. Of the names that were not written, it removes only our own files.
   */
  void commit(StagedOutput output, Path folder, List<String> names, Claim claim) {
    List<Entry> fresh = new ArrayList<>();
    List<Path> gone = new ArrayList<>();
    for (String name : names) {
      Path path = folder.resolve(name);
      if (Files.exists(output.file(name))) {
        require(path, claim);
        fresh.add(Entry.of(nameOf(path), output.file(name), claim));
      } else if (isOurs(path) || state(path) == State.ABSENT) {
        gone.add(path);
      } else {
        output.spare(name);
      }
    }
    append(fresh);
    output.commitSynced();
    fresh.forEach(entry -> placed.add(entry.file));
    gone.forEach(path -> entries.remove(nameOf(path)));
  }

  /** Writes files together. The writer is given where to put each. */
  public void write(Path folder, List<String> names, Claim claim, Consumer<StagedOutput> writer) {
    try (StagedOutput output = OwnFiles.stage(folder, names)) {
      writer.accept(output);
      commit(output, folder, names, claim);
    }
  }

  /** Writes a JSON file, unless it says this already. */
  public void update(Path file, JsonObject json, Claim claim) {
    String name = String.valueOf(file.getFileName());
    if (!json.equals(OwnFiles.readOrEmpty(file))) {
      write(
          file.resolveSibling(""),
          Collections.singletonList(name),
          claim,
          output -> JsonFiles.write(output.file(name), json));
    }
  }

  /** Removes a file that is about to be made again, if it may be replaced. */
  public void clear(Path path, Claim claim) {
    require(path, claim);
    append(Collections.emptyList());
    OwnFiles.delete(path);
  }

  /** Removes a file if it is ours, and says whether it was. */
  boolean remove(Path path) {
    boolean ours = isOurs(path);
    if (ours) {
      append(Collections.emptyList());
      OwnFiles.delete(path);
    }
    return ours;
  }

  /** Stores what was adopted, so that nothing which comes later is. */
  public void begin() {
    if (isNew()) {
      rewrite();
    }
  }

  private void append(List<Entry> fresh) {
    begin();
    changed = true;
    // A killed run may have left a line without its end.
    String text = fresh.stream().map(entry -> "\n" + entry.line()).collect(Collectors.joining());
    try {
      Files.write(
          record,
          text.getBytes(StandardCharsets.UTF_8),
          StandardOpenOption.APPEND,
          StandardOpenOption.DSYNC);
    } catch (IOException e) {
      throw Failures.writing(record, e);
    }
    fresh.forEach(this::add);
  }

  private void rewrite() {
    StringBuilder text = new StringBuilder();
    entries.forEach(
        (name, lines) -> {
          if (Files.exists(root.resolve(name))) {
            lines
                .subList(placed.contains(name) ? lines.size() - 1 : 0, lines.size())
                .forEach(line -> text.append(line.line()).append('\n'));
          }
        });
    OwnFiles.replace(record, staged -> TextFiles.write(staged, text.toString()));
  }

  @Override
  public void close() {
    try {
      if (changed) {
        rewrite();
      }
    } catch (UncheckedIOException | InputException noRoom) {
      // The longer record holds all that the shorter one would.
    } finally {
      lock.close();
    }
  }
}
