package org.epiunwarp.job.bids;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;

/**
 * Decides which field corrects which run. A run follows its {@code B0FieldSource}, else its own
 * {@code B0FieldIdentifier}, else an {@code IntendedFor}, else a run of the opposite direction.
 */
final class Pairing {
  private final Plan plan;
  private final List<BidsImage> runs = new ArrayList<>();
  private final List<FieldSource> sources;

  /** What the sidecars ask for: each run's source, and the key that says so. */
  private final Map<BidsImage, FieldSource> wanted = new LinkedHashMap<>();

  private final Map<BidsImage, String> reasons = new HashMap<>();

  private Pairing(List<BidsImage> images, Plan plan) {
    this.plan = plan;
    sources = FieldSourceFinder.identified(images);
    List<BidsImage> fieldMaps = new ArrayList<>();
    images.forEach(image -> (image.isFieldMap() ? fieldMaps : runs).add(image));
    // A single-band reference has the better contrast, so it is tried before its run.
    runs.sort(Comparator.comparing(run -> !run.name.suffix.equals("sbref")));
    for (FieldSource source : sources) {
      if (!source.pair().isEmpty()) {
        fieldMaps.removeAll(source.images);
      }
    }
    sources.addAll(FieldSourceFinder.ofFieldMaps(fieldMaps));
    sources.sort(Comparator.comparing(source -> source.pair().isEmpty()));
  }

  /** Reads headers and sidecars only. Bad input ends up in the plan's problems. */
  static Plan plan(Dataset dataset, String subject) {
    Plan plan = new Plan(subject);
    try {
      new Pairing(dataset.images(subject, plan), plan).decide();
    } catch (InputException e) {
      plan.problems.add(String.valueOf(e.getMessage()));
    }
    return plan;
  }

  private void decide() {
    runs.forEach(this::followFieldSource);
    for (FieldSource source : sources) {
      source.images.stream()
          .filter(image -> !image.isFieldMap() && !source.pair().isEmpty())
          .forEach(run -> want(run, source, "its own B0FieldIdentifier"));
    }
    sources.forEach(this::followIntendedFor);
    for (BidsImage stated : new ArrayList<>(wanted.keySet())) {
      FieldSource source = Objects.requireNonNull(wanted.get(stated));
      sameRun(stated)
          .forEach(run -> want(run, source, "part of a run that the field is meant for"));
    }
    sources.forEach(this::addFields);
    pairRuns();
    for (BidsImage run : runs) {
      if (plan.fieldFor(run) == null && !wanted.containsKey(run)) {
        plan.notes.add(run + " is left alone: no field is meant for it, and no run opposes it.");
      }
    }
    plan.fields.forEach(this::check);
  }

  /** Says now what would otherwise go unnoticed, or fail after the field was estimated. */
  private void check(PlannedField field) {
    boolean runsLeft =
        runs.stream()
            .anyMatch(
                run -> run.session().equals(field.first.session()) && plan.fieldFor(run) == null);
    if (field.targets.isEmpty() && runsLeft) {
      plan.warnings.add(
          field.stem
              + ": this field corrects no run. Name its runs in its sidecars' IntendedFor, or give them a B0FieldSource.");
    }
    for (BidsImage run : new ArrayList<>(field.targets.keySet())) {
      if (run.direction == null) {
        field.targets.remove(run);
        plan.problems.add(
            run.path
                + ": its phase-encoding direction or polarity is unknown. Add PhaseEncodingDirection to its sidecar.");
      }
    }
  }

  private void want(BidsImage run, FieldSource source, String reason) {
    wanted.putIfAbsent(run, source);
    reasons.putIfAbsent(run, reason);
  }

  private void followFieldSource(BidsImage run) {
    List<String> identifiers = run.sidecar.texts("B0FieldSource");
    for (String identifier : identifiers) {
      List<FieldSource> named = new ArrayList<>(sources);
      named.removeIf(source -> !source.identifier.equals(identifier));
      for (FieldSource source : named) {
        if (named.size() == 1 || source.session().equals(run.session())) {
          want(run, source, "B0FieldSource");
        }
      }
    }
    if (!identifiers.isEmpty() && !wanted.containsKey(run)) {
      plan.warnings.add(
          run.path
              + ": its B0FieldSource, "
              + String.join(" or ", identifiers)
              + ", is the B0FieldIdentifier of no usable echo-planar image, and was passed over.");
    }
  }

  private void followIntendedFor(FieldSource source) {
    for (BidsImage image : source.images) {
      Set<String> stems = IntendedFor.stems(image);
      for (BidsImage run : runs) {
        if (stems.remove(IntendedFor.stem(run.path))) {
          want(run, source, "IntendedFor");
        }
      }
      for (String stem : stems) {
        if (stem.matches(".*_(bold|cbv|dwi|sbref)")
            && !stem.matches(".*_part-(phase|real|imag)_.*")) {
          plan.warnings.add(
              image.path
                  + ": its IntendedFor names "
                  + stem
                  + ", which is not a usable run of this subject.");
        } else {
          plan.notes.add(
              stem
                  + " is left alone: only the magnitude of bold, cbv, dwi and sbref images is corrected.");
        }
      }
    }
  }

  private void addFields(FieldSource source) {
    List<BidsImage> targets = new ArrayList<>(runs);
    targets.removeIf(run -> !source.equals(wanted.get(run)));
    List<BidsImage> pair = source.pair();
    if (pair.isEmpty()) {
      pairWithTargets(source, targets);
      return;
    }
    PlannedField field = plan.field(pair.get(0), pair.get(1), source.reason);
    targets.forEach(run -> assignWanted(run, field));
    if (source.images.size() > 2) {
      plan.notes.add(
          source.reason
              + " has "
              + source.images.size()
              + " images. The field is estimated from two of them.");
    }
  }

  /** Half of a pair finds its other half in each run that it is meant for. */
  private void pairWithTargets(FieldSource source, List<BidsImage> targets) {
    List<PlannedField> fields = new ArrayList<>();
    for (BidsImage run : targets) {
      for (BidsImage half : source.images) {
        if (plan.fieldFor(run) == null && run.opposes(half) && run.sharesGrid(half)) {
          // The run comes first, so that it is not the one to be resampled for head motion.
          PlannedField field =
              plan.field(run, half, "a run, and the single opposite image that is meant for it");
          fields.add(field);
          sameRun(run).stream()
              .filter(targets::contains)
              .forEach(part -> assignWanted(part, field));
        }
      }
    }
    if (!fields.isEmpty()) {
      targets.forEach(run -> assignWanted(run, fields.get(0)));
    } else if (!targets.isEmpty()) {
      plan.problems.add(
          source
              + ": nothing on the same grid has the opposite direction, so there is no field for "
              + targets.get(0)
              + ". Check PhaseEncodingDirection in the sidecars, or add the missing scan.");
    } else if (source.identifier.isEmpty()
        && plan.fields.stream().noneMatch(field -> field.isFrom(source.images.get(0)))) {
      plan.notes.add(
          source + " is not used: no field map opposes it, and no run takes its field from it.");
    }
  }

  private void assignWanted(BidsImage run, PlannedField field) {
    plan.assign(run, field, Objects.requireNonNull(reasons.get(run)));
  }

  private void pairRuns() {
    List<BidsImage> free = new ArrayList<>(runs);
    free.removeAll(wanted.keySet());
    List<PlannedField> fields = new ArrayList<>();
    for (FieldSource source : FieldSourceFinder.ofRuns(free)) {
      PlannedField field = plan.field(source.images.get(0), source.images.get(1), source.reason);
      fields.add(field);
      source.images.forEach(
          image ->
              sameRun(image).forEach(run -> plan.assign(run, field, "one of the pair's runs")));
    }
    // A run left over is most likely the last, so it takes the last field.
    Collections.reverse(fields);
    for (PlannedField field : fields) {
      for (BidsImage run : free) {
        if (run.direction != null
            && run.folder().equals(field.first.folder())
            && run.name.get("task").equals(field.first.name.get("task"))
            && run.sharesGrid(field.first)) {
          plan.assign(run, field, "a further run of the pair's kind, on its grid");
        }
      }
    }
  }

  private List<BidsImage> sameRun(BidsImage image) {
    return runs.stream().filter(run -> run.run().equals(image.run())).collect(Collectors.toList());
  }
}
