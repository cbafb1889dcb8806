package org.epiunwarp.job.bids;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.Version;
import org.epiunwarp.job.bids.raw.Dataset;
import org.epiunwarp.job.bids.slurm.SlurmScripts;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.run.Claim;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.plan.run.OwnFiles;
import org.epiunwarp.remark.Refusal;

/** The output dataset: where things go in it, and the files that describe it. */
final class Derivatives {
  static final String TABLE = "group.tsv";
  static final String PAGE = "group.html";
  static final String SLURM = "slurm";
  private static final String PAIRS = "pairs";
  private static final String PROGRAM = "EPI Unwarp";
  private static final String RAW = "raw";

  final Path root;
  final Path raw;

  /** Whether its description named this raw dataset before any change. */
  final boolean wasOfThisDataset;

  private final Path description;

  /** Refuses a folder that holds another dataset, but writes nothing. */
  Derivatives(Path root, Dataset dataset) {
    this.root = root;
    raw = OwnFiles.real(dataset.root);
    description = root.resolve("dataset_description.json");
    Path own = OwnFiles.real(root);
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
    JsonElement links = OwnFiles.readOrEmpty(description).get("DatasetLinks");
    wasOfThisDataset =
        links instanceof JsonObject
            && OwnFiles.strings((JsonObject) links, RAW).contains(raw.toUri().toString());
  }

  /** The record of the files that belong to no subject. Several tasks may want it at once. */
  Ledger sharedLedger(boolean overwrite) {
    Ledger ledger = new Ledger(root, root, overwrite, true);
    // Early releases kept no record.
    if (ledger.isNew() && Files.exists(description)) {
      Stream.concat(
              Stream.of(TABLE, PAGE), SlurmScripts.NAMES.stream().map(name -> SLURM + "/" + name))
          .forEach(name -> ledger.adopt(root.resolve(name), Claim.GENERAL));
    }
    return ledger;
  }

  /** Writes the files that make the folder a BIDS dataset. */
  void describe() {
    try (Ledger ledger = sharedLedger(false)) {
      ledger.begin();
      writeDescription();
      ignoreOwnFiles();
    }
  }

  private void writeDescription() {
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
    OwnFiles.update(description, json);
  }

  /** Lines that the user has added are kept. */
  private void ignoreOwnFiles() {
    Path file = root.resolve(".bidsignore");
    Set<String> lines = new LinkedHashSet<>();
    if (Files.exists(file)) {
      Collections.addAll(lines, TextFiles.read(file).split("\n"));
    }
    if (Collections.addAll(
        lines,
        PAIRS,
        SLURM,
        TABLE,
        PAGE,
        "*_motion.*",
        "*_report.html",
        "*_eddy.tsv",
        "*_timeseries.*")) {
      OwnFiles.replace(file, staged -> TextFiles.write(staged, String.join("\n", lines) + "\n"));
    }
  }

  /** From the root, a field's results folder. */
  static String resultsOf(String subject, String field) {
    return PAIRS + "/" + subject + "/" + field;
  }

  Path statusOf(String subject) {
    return root.resolve(PAIRS).resolve(subject).resolve("status.json");
  }

  static String source(Candidate image) {
    return "bids:" + RAW + ":" + image.name;
  }
}
