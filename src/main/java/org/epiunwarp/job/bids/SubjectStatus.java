package org.epiunwarp.job.bids;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.job.plan.run.Outcome;
import org.epiunwarp.job.plan.run.OwnFiles;
import org.epiunwarp.job.plan.run.StoredRemarks;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;

/** What came of a subject. The participant level stores it, and the group level reads it. */
final class SubjectStatus {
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

  final String name;
  final Remarks remarks = new Remarks();
  final List<String> corrected = new ArrayList<>();

  /** The runs that have no field. */
  final List<String> realigned = new ArrayList<>();

  /** The names of the fields that were estimated. */
  final List<String> fields = new ArrayList<>();

  private final boolean finished;

  SubjectStatus(String subject, Outcome outcome) {
    name = subject;
    finished = true;
    remarks.addAll(outcome.remarks().all());
    outcome.estimated().forEach(field -> fields.add(field.name));
    outcome
        .corrected()
        .forEach(run -> (outcome.hasField(run) ? corrected : realigned).add(run.name));
  }

  /** For one whose results could not be begun. */
  SubjectStatus(String subject, List<Remark> why) {
    name = subject;
    finished = true;
    remarks.addAll(why);
  }

  /** Reads what the participant level left. */
  SubjectStatus(String subject, Derivatives out) {
    name = subject;
    JsonObject json = OwnFiles.readOrEmpty(out.statusOf(subject));
    finished = json.has("fields");
    fields.addAll(OwnFiles.strings(json, "fields"));
    corrected.addAll(OwnFiles.strings(json, "corrected"));
    if (json.has("remarks")) {
      remarks.addAll(StoredRemarks.read(json.get("remarks")));
    } else {
      OwnFiles.strings(json, "errors")
          .forEach(text -> remarks.add(StoredRemarks.uncoded(Severity.REFUSAL, text)));
      OwnFiles.strings(json, "warnings")
          .forEach(text -> remarks.add(StoredRemarks.uncoded(Severity.WARNING, text)));
    }
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("status", status().toString());
    json.add("errors", JsonFiles.array(texts(Severity.REFUSAL)));
    RemarkJson.addTo(json, remarks);
    json.add("fields", JsonFiles.array(fields));
    json.add("corrected", JsonFiles.array(corrected));
    json.add("only_realigned", JsonFiles.array(realigned));
    return json;
  }

  boolean isEmpty() {
    return fields.isEmpty() && realigned.isEmpty();
  }

  List<String> texts(Severity severity) {
    return remarks.texts(severity, Spelling.STANDARD);
  }

  Status status() {
    if (!finished) {
      return Status.UNFINISHED;
    }
    if (!remarks.of(Severity.REFUSAL).isEmpty()) {
      return Status.FAILED;
    }
    if (!remarks.of(Severity.WARNING).isEmpty()) {
      return Status.WARNINGS;
    }
    return fields.isEmpty() ? Status.UNPAIRED : Status.OK;
  }
}
