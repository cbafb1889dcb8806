package org.epiunwarp.job.bids;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.Version;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.StagedOutput;

/** The output dataset: where things go in it, and the files that describe it. */
final class Derivatives {
  static final String TABLE = "group.tsv";
  static final String PAGE = "group.html";
  static final String SLURM = "slurm";
  static final String DESCRIPTION = "_desc-preproc_";
  private static final String PAIRS = "pairs";
  private static final String PROGRAM = "EPI Unwarp";
  private static final String RAW = "raw";

  final Path root;
  private final Path raw;
  private final Path description;

  /** Refuses a folder that holds another dataset, but writes nothing. */
  Derivatives(Path root, Dataset dataset) {
    this.root = root;
    raw = real(dataset.root);
    description = root.resolve("dataset_description.json");
    Path own = real(root);
    if (own.equals(raw)
        || (own.startsWith(raw) && raw.relativize(own).toString().startsWith("sub-"))) {
      throw InputException.of(
          Refusal.BAD_DESTINATION,
          root,
          "results would be mixed with the raw data here. Choose another folder, such as "
              + dataset.root.resolve("derivatives").resolve("epi-unwarp")
              + ".");
    }
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw InputException.of(
          Refusal.BAD_DESTINATION, root, "this is a file. Give a folder for the results.");
    }
    if (Files.exists(description)
        && !String.valueOf(JsonFiles.read(description).get("GeneratedBy")).contains(PROGRAM)) {
      throw InputException.of(
          Refusal.BAD_DESTINATION,
          root,
          "it holds a dataset that " + PROGRAM + " did not write. Choose another folder.");
    }
  }

  /** The path without links, as far as it exists. */
  private static Path real(Path path) {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    try {
      return absolute.toRealPath();
    } catch (IOException notThereYet) {
      return parent == null ? absolute : real(parent).resolve(absolute.getFileName()).normalize();
    }
  }

  /** Writes the files that make the folder a BIDS dataset. */
  void describe() {
    JsonObject program = new JsonObject();
    program.addProperty("Name", PROGRAM);
    program.addProperty("Version", Version.NUMBER);
    JsonArray generatedBy = new JsonArray();
    generatedBy.add(program);
    JsonObject links = new JsonObject();
    links.addProperty(RAW, raw.toUri().toString());
    // What the user has added, such as authors, is kept.
    JsonObject json = Files.exists(description) ? JsonFiles.read(description) : new JsonObject();
    json.asMap()
        .putIfAbsent("Name", new JsonPrimitive("Echo-planar images corrected for distortion"));
    json.addProperty("BIDSVersion", "1.10.0");
    json.addProperty("DatasetType", "derivative");
    json.add("GeneratedBy", generatedBy);
    json.add("DatasetLinks", links);
    update(description, json);
    Path ignored = root.resolve(".bidsignore");
    if (!Files.exists(ignored)) {
      replace(
          ignored, file -> TextFiles.write(file, String.join("\n", PAIRS, SLURM, TABLE, PAGE, "")));
    }
  }

  /** Writes a JSON file, unless it says this already. */
  static void update(Path file, JsonObject json) {
    if (!json.equals(readOrEmpty(file))) {
      replace(file, staged -> JsonFiles.write(staged, json));
    }
  }

  /** Reads a file of our own. One that is missing or damaged only means work to do. */
  static JsonObject readOrEmpty(Path file) {
    try {
      return JsonFiles.read(file);
    } catch (InputException unusable) {
      return new JsonObject();
    }
  }

  private static void replace(Path file, Consumer<Path> writer) {
    String name = String.valueOf(file.getFileName());
    try (StagedOutput output = stage(file.resolveSibling(""), Collections.singletonList(name))) {
      writer.accept(output.file(name));
      output.commit();
    }
  }

  /** Starts files that replace earlier ones, and clears what a killed attempt at them left. */
  static StagedOutput stage(Path folder, List<String> names) {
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

  static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  /** From the root, the folder of a subject's records and of its pairs' results folders. */
  static String pairsOf(String subject) {
    return PAIRS + "/" + subject;
  }

  static String source(BidsImage image) {
    return "bids:" + RAW + ":" + image.path;
  }
}
