package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.StagedOutput;

/** Reads and replaces the files that runs keep in their output folder. */
public final class OwnFiles {
  private OwnFiles() {}

  /** One that is missing or damaged only means work to do. */
  public static JsonObject readOrEmpty(Path file) {
    try {
      return JsonFiles.read(file);
    } catch (InputException unusable) {
      return new JsonObject();
    }
  }

  /** Writes a JSON file, unless it says this already. */
  public static void update(Path file, JsonObject json) {
    if (!json.equals(readOrEmpty(file))) {
      replace(file, staged -> JsonFiles.write(staged, json));
    }
  }

  public static void replace(Path file, Consumer<Path> writer) {
    String name = String.valueOf(file.getFileName());
    try (StagedOutput output = stage(file.resolveSibling(""), Collections.singletonList(name))) {
      writer.accept(output.file(name));
      output.commit();
    }
  }

  /** Starts files that replace earlier ones, and clears what a killed attempt at them left. */
  public static StagedOutput stage(Path folder, List<String> names) {
    return StagedOutput.inFolder(created(folder), names, true, Collections.emptyList());
  }

  /** Unfinished files lie in the nearest folder that exists, which a rerun must find the same. */
  static Path created(Path folder) {
    try {
      return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
    } catch (IOException e) {
      throw Failures.unwritable(folder, e);
    }
  }

  public static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  /** The path without links, as far as it exists. */
  public static Path real(Path path) {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    try {
      return absolute.toRealPath();
    } catch (IOException notThereYet) {
      return parent == null ? absolute : real(parent).resolve(absolute.getFileName()).normalize();
    }
  }

  public static List<String> strings(JsonObject json, String key) {
    return Sidecar.of(key, json).texts(key);
  }
}
