package org.epiunwarp.job.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.jspecify.annotations.Nullable;

/** What is to be done for a subject or a folder, and why. */
public final class Plan {
  public final List<PlannedField> fields = new ArrayList<>();

  /** Stands for no field. Its targets are only realigned. */
  public final PlannedField none =
      new PlannedField("", Collections.emptyList(), "", (first, count) -> "");

  /**
   * A refusal among them is bad input that was passed over, and makes the whole count as failed.
   */
  public final Remarks remarks = new Remarks();

  private final Map<Candidate, List<PlannedField>> fieldsOfScan = new HashMap<>();
  private final Map<Candidate, PlannedField> fieldOfSeries = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  /**
   * The field of these scans, which is added if it is new.
   *
   * @param names gives a name from the first scan, for each count from 1 until one is free
   */
  public PlannedField field(
      List<Candidate> scans, String reason, BiFunction<Candidate, Integer, String> names) {
    for (PlannedField field : fieldsOfScan.getOrDefault(scans.get(0), Collections.emptyList())) {
      if (field.scans.containsAll(scans)) {
        return field;
      }
    }
    PlannedField field = new PlannedField(freeName(scans.get(0), names), scans, reason, names);
    fields.add(field);
    index(field);
    return field;
  }

  private void index(PlannedField field) {
    field.scans.forEach(
        scan -> fieldsOfScan.computeIfAbsent(scan, absent -> new ArrayList<>()).add(field));
  }

  private String freeName(Candidate first, BiFunction<Candidate, Integer, String> names) {
    int count = 1;
    // Some file systems do not tell the cases apart.
    while (!taken.add(names.apply(first, count).toLowerCase(Locale.ROOT))) {
      count++;
    }
    return names.apply(first, count);
  }

  /**
   * Replaces a field of two pairs, which the images have shown to disagree, by one for each pair. A
   * series takes the field of its own axis.
   */
  public List<PlannedField> part(PlannedField joined) {
    PlannedField one = joined.firstPairAlone();
    PlannedField other = joined.pairAlone(2, freeName(joined.scans.get(2), joined.names));
    joined.targets.forEach(
        (series, reason) -> {
          boolean across = series.runsWith(other.first()) || series.opposes(other.first());
          (across ? other : one).targets.put(series, reason);
          fieldOfSeries.put(series, across ? other : one);
        });
    int place = fields.indexOf(joined);
    fields.set(place, one);
    fields.add(place + 1, other);
    remarks.add(
        PlanCause.PAIRS_APART.say(
            "The pairs %s and %s gave different fields, so each corrects the series of its own axis."
                + " At least one field in Hz is off: check their shims, polarities and readout times.",
            one.name, other.name));
    return Arrays.asList(one, other);
  }

  public @Nullable PlannedField fieldFor(Candidate series) {
    PlannedField field = fieldOfSeries.get(series);
    return field != null && field.targets.containsKey(series) ? field : null;
  }

  /** Gives a series to a field, unless it has one. */
  public void assign(Candidate series, PlannedField field, String reason) {
    if (fieldFor(series) == null) {
      field.targets.put(series, reason);
      fieldOfSeries.put(series, field);
    }
  }

  /** Takes a series from any field that it has, and gives it to another. */
  public void reassign(Candidate series, PlannedField field, String reason) {
    Optional.ofNullable(fieldFor(series)).ifPresent(earlier -> earlier.targets.remove(series));
    assign(series, field, reason);
  }

  /** Leaves a field's series without one, and frees its name. */
  public void drop(PlannedField field) {
    fields.remove(field);
    field.targets.clear();
    field.scans.forEach(scan -> Objects.requireNonNull(fieldsOfScan.get(scan)).remove(field));
    taken.remove(field.name.toLowerCase(Locale.ROOT));
  }

  /** Takes the parts of a run that has no field. Those that can be are realigned without one. */
  public void realignAlone(List<? extends Candidate> run) {
    boolean possible = run.stream().anyMatch(Candidate::canBeRealigned);
    for (Candidate part : run) {
      if (possible
          && (part.canBeRealigned() || (part.scan.volumes() > 1 && !part.scan.showsAnatomy()))) {
        none.targets.put(part, "it has no field");
      }
    }
  }

  /** Whether there is no field to estimate, and no series to realign. */
  public boolean isEmpty() {
    return fields.isEmpty() && none.targets.isEmpty();
  }

  /** The fields, and then none. */
  public List<PlannedField> withNone() {
    List<PlannedField> all = new ArrayList<>(fields);
    all.add(none);
    return all;
  }

  public boolean hasErrors() {
    return !remarks.of(Severity.REFUSAL).isEmpty();
  }

  /** The plan as a dry run prints it. */
  public List<String> lines(Spelling spelling) {
    List<String> lines = new ArrayList<>();
    for (PlannedField field : fields) {
      lines.add("Field " + field.name + ": " + field.reason);
      for (Candidate scan : field.scans) {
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
    none.targets
        .keySet()
        .forEach(series -> lines.add("Only realigned: " + series.described().spelt(spelling)));
    Remarks all = new Remarks();
    all.addAll(remarks.all());
    for (PlannedField field : fields) {
      field.warnings().forEach(doubt -> all.add(doubt.about(field.name)));
      for (Candidate series : field.targets.keySet()) {
        field.warningsFor(series).forEach(doubt -> all.add(doubt.about(series.name)));
      }
    }
    lines.addAll(all.sentences(spelling));
    return lines;
  }
}
