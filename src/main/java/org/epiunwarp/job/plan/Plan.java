package org.epiunwarp.job.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.jspecify.annotations.Nullable;

/** What is to be done for a subject or a folder, and why. */
public final class Plan {
  public final List<PlannedField> fields = new ArrayList<>();

  /**
   * A refusal among them is bad input that was passed over, and makes the whole count as failed.
   */
  public final Remarks remarks = new Remarks();

  /**
   * The field of these scans, which is added if it is new.
   *
   * @param names gives a name for each count from 1, until one is free
   */
  public PlannedField field(List<FoundScan> scans, String reason, IntFunction<String> names) {
    for (PlannedField field : fields) {
      if (field.scans.containsAll(scans)) {
        return field;
      }
    }
    int count = 1;
    while (isTaken(names.apply(count))) {
      count++;
    }
    PlannedField field = new PlannedField(names.apply(count), scans, reason);
    fields.add(field);
    return field;
  }

  /** Some file systems do not tell the cases apart. */
  private boolean isTaken(String name) {
    return fields.stream().anyMatch(field -> field.name.equalsIgnoreCase(name));
  }

  public @Nullable PlannedField fieldFor(FoundScan series) {
    return fields.stream()
        .filter(field -> field.targets.containsKey(series))
        .findFirst()
        .orElse(null);
  }

  /** Gives a series to a field, unless it has one. */
  public void assign(FoundScan series, PlannedField field, String reason) {
    if (fieldFor(series) == null) {
      field.targets.put(series, reason);
    }
  }

  public boolean hasErrors() {
    return !remarks.of(Severity.REFUSAL).isEmpty();
  }

  /** The plan as a dry run prints it. */
  public List<String> lines(Spelling spelling) {
    List<String> lines = new ArrayList<>();
    for (PlannedField field : fields) {
      lines.add("Field " + field.name + ": " + field.reason);
      for (FoundScan scan : field.scans) {
        lines.add(
            (scan.equals(field.first()) ? "  from " : "  and  ")
                + scan.described().spelt(spelling));
      }
      field.targets.forEach(
          (series, reason) ->
              lines.add("  corrects " + series.described().spelt(spelling) + ": " + reason));
      if (field.targets.isEmpty()) {
        lines.add("  corrects nothing");
      }
    }
    Remarks all = new Remarks();
    all.addAll(remarks.all());
    for (PlannedField field : fields) {
      field.warnings().forEach(doubt -> all.add(doubt.about(field.name)));
      for (FoundScan series : field.targets.keySet()) {
        field.warningsFor(series).forEach(doubt -> all.add(doubt.about(series.name)));
      }
    }
    lines.addAll(all.sentences(spelling));
    return lines;
  }
}
