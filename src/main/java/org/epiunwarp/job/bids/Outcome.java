package org.epiunwarp.job.bids;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What came of a subject. The participant level stores it, and the group level reads it. */
final class Outcome {
  /** From the worst to the best. */
  enum Status {
    FAILED,
    UNFINISHED,
    WARNINGS,
    UNPAIRED,
    OK;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  final String subject;
  final List<String> errors = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final List<String> corrected = new ArrayList<>();

  /** The names of the fields that were estimated. */
  final List<String> fields = new ArrayList<>();

  private boolean finished = true;

  Outcome(String subject) {
    this.subject = subject;
  }

  static Outcome read(Derivatives out, String subject) {
    Outcome outcome = new Outcome(subject);
    JsonObject json = Derivatives.readOrEmpty(outcome.file(out));
    outcome.finished = json.has("fields");
    outcome.lists().forEach((key, list) -> list.addAll(DerivativeFiles.strings(json, key)));
    return outcome;
  }

  void write(Derivatives out) {
    JsonObject json = new JsonObject();
    json.addProperty("status", status().toString());
    lists().forEach((key, list) -> json.add(key, DerivativeFiles.array(list)));
    Derivatives.update(file(out), json);
  }

  private Map<String, List<String>> lists() {
    Map<String, List<String>> lists = new LinkedHashMap<>();
    lists.put("errors", errors);
    lists.put("warnings", warnings);
    lists.put("fields", fields);
    lists.put("corrected", corrected);
    return lists;
  }

  Path file(Derivatives out) {
    return out.root.resolve(Derivatives.pairsOf(subject)).resolve("status.json");
  }

  /** From the root of the derivatives, a field's results folder. */
  String resultsOf(String field) {
    return Derivatives.pairsOf(subject) + "/" + field;
  }

  Status status() {
    if (!finished) {
      return Status.UNFINISHED;
    }
    if (!errors.isEmpty()) {
      return Status.FAILED;
    }
    if (!warnings.isEmpty()) {
      return Status.WARNINGS;
    }
    return fields.isEmpty() ? Status.UNPAIRED : Status.OK;
  }
}
