package org.epiunwarp.job.bids;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is to be done for one subject, and why. */
final class Plan {
  final String subject;
  final List<PlannedField> fields = new ArrayList<>();

  /** Bad input, which makes the subject count as failed. */
  final Set<String> problems = new LinkedHashSet<>();

  final Set<String> warnings = new LinkedHashSet<>();
  final Set<String> notes = new LinkedHashSet<>();

  Plan(String subject) {
    this.subject = subject;
  }

  /** The field of these two images, which is added if it is new. */
  PlannedField field(BidsImage first, BidsImage second, String reason) {
    for (PlannedField field : fields) {
      if (field.isFrom(first) && field.isFrom(second)) {
        return field;
      }
    }
    PlannedField field = new PlannedField(unusedStem(first), first, second, reason);
    fields.add(field);
    return field;
  }

  /** Of a raw image's entities, a field map's name may keep only acq and run. */
  private String unusedStem(BidsImage image) {
    BidsName name = image.name;
    String kind = image.isFieldMap() ? "" : name.suffix;
    String label = (name.get("task") + name.get("acq") + kind).replaceAll("[^A-Za-z0-9]", "");
    String run = name.get("run").matches("\\d+") ? "_run-" + name.get("run") : "";
    for (int count = 1; ; count++) {
      String acq = label + (count == 1 ? "" : count);
      String stem = image.session().replace('/', '_') + (acq.isEmpty() ? "" : "_acq-" + acq) + run;
      if (fields.stream().noneMatch(field -> field.stem.equalsIgnoreCase(stem))) {
        return stem;
      }
    }
  }

  @Nullable PlannedField fieldFor(BidsImage run) {
    return fields.stream().filter(field -> field.targets.containsKey(run)).findFirst().orElse(null);
  }

  /** Gives a run to a field, unless it has one. */
  void assign(BidsImage run, PlannedField field, String reason) {
    if (fieldFor(run) == null) {
      field.targets.put(run, reason);
    }
  }

  /** The plan as {@code --dry-run} prints it. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(subject + (fields.isEmpty() ? ": nothing to pair" : ""));
    for (PlannedField field : fields) {
      lines.add("  Field " + field.stem + ": " + field.reason);
      lines.add("    from " + field.first);
      lines.add("    and  " + field.second);
      field.targets.forEach((run, reason) -> lines.add("    corrects " + run + ": " + reason));
      if (field.targets.isEmpty()) {
        lines.add("    corrects nothing");
      }
    }
    notes.forEach(note -> lines.add("  Note: " + note));
    warnings.forEach(warning -> lines.add("  Warning: " + warning));
    problems.forEach(problem -> lines.add("  Error: " + problem));
    return lines;
  }
}
