package org.epiunwarp.job.plan.run;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;

/** What came of a plan. A series whose field failed has no step. */
public final class Outcome {
  public final Map<PlannedField, Attempt> fields = new LinkedHashMap<>();
  public final Map<Candidate, Attempt> series = new LinkedHashMap<>();

  private final Plan plan;

  Outcome(Plan plan) {
    this.plan = plan;
  }

  /** The plan's remarks and every step's, each naming what it is about. */
  public Remarks remarks() {
    Remarks all = new Remarks();
    all.addAll(plan.remarks.all());
    Set<String> scans = series.keySet().stream().map(scan -> scan.name).collect(Collectors.toSet());
    fields.forEach(
        (field, step) -> step.remarks.forEach(r -> all.add(about(field.name, r, scans))));
    series.forEach(
        (scan, step) ->
            step.remarks.forEach(
                r -> all.add(about(scan.name, r, Collections.singleton(scan.name)))));
    return all;
  }

  /** A refusal has mostly named its file already, and a doubt of one series that series. */
  private static Remark about(String name, Remark remark, Set<String> scans) {
    return remark
            .subject()
            .filter(
                s ->
                    remark.severity() == Severity.REFUSAL
                        || scans.contains(s.spelt(Spelling.STANDARD)))
            .isPresent()
        ? remark
        : remark.about(name);
  }

  public List<PlannedField> estimated() {
    return succeeded(fields);
  }

  public List<Candidate> corrected() {
    return succeeded(series);
  }

  public boolean hasField(Candidate run) {
    return plan.fieldFor(run) != null;
  }

  private static <T> List<T> succeeded(Map<T, Attempt> steps) {
    return steps.entrySet().stream()
        .filter(entry -> entry.getValue().succeeded())
        .map(Map.Entry::getKey)
        .collect(Collectors.toList());
  }

  /** Whether any corrected series has several volumes. */
  public boolean hasCorrectedRuns() {
    return corrected().stream().anyMatch(scan -> scan.scan.volumes() > 1);
  }

  public boolean has(Attempt.End end) {
    return Stream.concat(fields.values().stream(), series.values().stream())
        .anyMatch(step -> step.end == end);
  }

  public Verdict verdict() {
    if (has(Attempt.End.FAULT)) {
      return Verdict.FAULT;
    }
    return has(Attempt.End.BAD_INPUT) || plan.hasErrors() ? Verdict.BAD_INPUT : Verdict.DONE;
  }
}
