package org.epiunwarp.job.bids.raw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Choice;
import org.epiunwarp.job.plan.Likeness;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.Planner;
import org.epiunwarp.job.plan.Structurals;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;

/**
 * Decides which field corrects which run. A run follows its {@code B0FieldSource}, else its own
 * {@code B0FieldIdentifier}, else an {@code IntendedFor}, else a run of the opposite direction. In
 * a session that links nothing, any source will do. Where one of these gives several candidates,
 * the {@link Planner} chooses.
 */
final class Pairing {
  private final Plan plan;
  private final List<BidsImage> runs = new ArrayList<>();
  private final List<FieldGroup> sources;

  /** What the sidecars ask for: each run's source, and why. */
  private final Map<BidsImage, FieldGroup> wanted = new LinkedHashMap<>();

  private final Map<BidsImage, String> reasons = new HashMap<>();

  Pairing(List<BidsImage> images, Plan plan) {
    this.plan = plan;
    images.stream().filter(image -> !image.isOfMap() && !image.isFieldMap()).forEach(runs::add);
    // A single-band reference has the better contrast, so it is tried before its run.
    runs.sort(Comparator.comparing(run -> !run.entities.suffix.matches("sbref|m0scan")));
    sources = FieldGroupFinder.stated(images, runs, plan);
  }

  /** A run without a field is left alone, unless it can be realigned and that is asked for. */
  void decide(boolean realigns, Function<String, Structurals> ofSession) {
    runs.forEach(this::followFieldSource);
    for (BidsImage run : runs) {
      want(
          run,
          sourcesThat(source -> source.isWhole() && source.images.contains(run)),
          "its own B0FieldIdentifier");
    }
    followIntendedFor();
    for (BidsImage stated : new ArrayList<>(wanted.keySet())) {
      List<FieldGroup> source = Collections.singletonList(wanted.get(stated));
      sameRun(stated)
          .forEach(run -> want(run, source, "part of a run that the field is meant for"));
    }
    followEvidence();
    sources.forEach(this::addFields);
    pairRuns();
    runs.stream()
        .filter(run -> plan.fieldFor(run) == null && !wanted.containsKey(run))
        .collect(Collectors.groupingBy(BidsImage::session, LinkedHashMap::new, Collectors.toList()))
        .forEach((session, left) -> settle(left, ofSession.apply(session), realigns));
    plan.fields.forEach(this::check);
  }

  /** Takes the runs of a session that have no measured field. */
  private void settle(List<BidsImage> left, Structurals structurals, boolean realigns) {
    structurals.serve(plan, left, Pairing::fieldName);
    left.removeIf(run -> plan.fieldFor(run) != null);
    for (BidsImage run : left) {
      if (realigns) {
        plan.realignAlone(sameRun(run));
      }
      String why = "no field is meant for it, and no run opposes it";
      Remark remark =
          plan.none.targets.containsKey(run)
              ? PlanCause.NO_FIELD.say(
                  "%s is only realigned, and keeps its distortion: %s.", run.described(), why)
              : PlanCause.LEFT_ALONE.say("%s is left alone: %s.", run.described(), why);
      plan.remarks.add(structurals.offeredWith(remark, run));
    }
  }

  private List<FieldGroup> sourcesThat(Predicate<FieldGroup> test) {
    return sources.stream().filter(test).collect(Collectors.toList());
  }

  /** Says now what would otherwise go unnoticed, or fail after the field was estimated. */
  private void check(PlannedField field) {
    String session = BidsImage.of(field.first()).session();
    if (field.targets.isEmpty()
        && runs.stream()
            .anyMatch(run -> run.session().equals(session) && plan.fieldFor(run) == null)) {
      plan.remarks.add(
          PlanCause.FIELD_CORRECTS_NOTHING
              .say(
                  "this field corrects no run. Name its runs in its sidecars' IntendedFor, or give them a B0FieldSource.")
              .about(field.name));
    }
    for (Candidate run : new ArrayList<>(field.targets.keySet())) {
      if (!run.hasAxis()) {
        field.targets.remove(run);
        plan.remarks.add(
            Refusal.BAD_ENCODING
                .say(
                    "its phase-encoding direction is unknown. Add PhaseEncodingDirection to its sidecar.")
                .about(run.name));
      }
    }
  }

  /** Half a pair has to do with the run's own contrast, so it wins only by its shim. */
  private void want(BidsImage run, List<FieldGroup> candidates, String rule) {
    if (wanted.containsKey(run) || candidates.isEmpty()) {
      return;
    }
    List<FieldGroup> fit = new ArrayList<>(candidates);
    if (Planner.prefersPair(run, scansOf(fit, false), scansOf(fit, true))) {
      fit.removeIf(FieldGroup::isMap);
    }
    if (fit.stream().anyMatch(source -> source.isWhole() && mayShareShim(run, source))) {
      fit.removeIf(source -> !source.isWhole());
    } else if (fit.stream().anyMatch(source -> canServe(run, source))) {
      fit.removeIf(source -> !canServe(run, source));
    }
    Choice<FieldGroup> choice = Planner.fieldFor(run, fit, source -> source.images);
    wanted.put(run, choice.chosen);
    reasons.put(run, choice.reason(rule));
  }

  private static List<List<Candidate>> scansOf(List<FieldGroup> sources, boolean maps) {
    return sources.stream()
        .filter(source -> source.isWhole() && source.isMap() == maps)
        .map(source -> source.scans)
        .collect(Collectors.toList());
  }

  private static boolean mayShareShim(BidsImage run, FieldGroup source) {
    return source.images.stream().anyMatch(image -> !new Likeness(run, image).shimDiffers());
  }

  private static boolean canServe(BidsImage run, FieldGroup source) {
    return source.isWhole() || source.images.stream().anyMatch(run::opposes);
  }

  private void followFieldSource(BidsImage run) {
    List<String> identifiers = run.sidecar().texts("B0FieldSource");
    List<FieldGroup> candidates = new ArrayList<>();
    for (String identifier : identifiers) {
      List<FieldGroup> named = sourcesThat(source -> source.identifier.equals(identifier));
      if (named.size() > 1) {
        named.removeIf(source -> !source.session().equals(run.session()));
      }
      candidates.addAll(named);
    }
    want(run, candidates, "B0FieldSource");
    if (!identifiers.isEmpty() && candidates.isEmpty()) {
      plan.remarks.add(
          PlanCause.BROKEN_REFERENCE
              .say(
                  "its B0FieldSource, %s, is the B0FieldIdentifier of no usable image, and was passed over.",
                  String.join(" or ", identifiers))
              .about(run.name));
    }
  }

  private void followIntendedFor() {
    for (BidsImage run : runs) {
      String stem = IntendedFor.stem(run.name);
      want(
          run,
          sourcesThat(
              source ->
                  source.images.stream()
                      .anyMatch(image -> IntendedFor.stems(image).contains(stem))),
          "IntendedFor");
    }
    for (FieldGroup source : sources) {
      for (BidsImage image : source.images) {
        Set<String> unknown = IntendedFor.stems(image);
        runs.forEach(run -> unknown.remove(IntendedFor.stem(run.name)));
        unknown.forEach(stem -> plan.remarks.add(notARun(image, stem)));
      }
    }
  }

  /** Two opposite diffusion runs are spin echoes, and the best pair for themselves. */
  private void followEvidence() {
    Set<String> linked =
        wanted.keySet().stream().map(BidsImage::session).collect(Collectors.toSet());
    for (BidsImage run : runs) {
      boolean opposed =
          runs.stream()
              .anyMatch(
                  other ->
                      other.folder().equals(run.folder())
                          && other.opposes(run)
                          && other.sharesGrid(run));
      if (linked.contains(run.session())
          || !run.hasAxis()
          || (opposed && run.folder().endsWith("/dwi"))) {
        continue;
      }
      want(
          run,
          sourcesThat(
              source ->
                  source.session().equals(run.session())
                      && source.images.get(0).isFieldMap()
                      && (source.isWhole() || (!opposed && canServe(run, source)))
                      && run.liesWithin(source.images.get(0))),
          "nothing in its session is linked, and it lies within the field");
      if (wanted.containsKey(run)) {
        plan.remarks.add(
            PlanCause.FIELD_BY_EVIDENCE.say(
                "No IntendedFor or B0FieldSource in %s links a field to a run, so each run takes the one that is closest in shim, grid and time. %s lists them.",
                run.session(), Option.DRY_RUN));
      }
    }
  }

  private static Remark notARun(BidsImage fieldMap, String stem) {
    if (stem.matches(".*_(bold|cbv|phase|dwi|sbref|asl|m0scan)")) {
      return PlanCause.BROKEN_REFERENCE
          .say("its IntendedFor names %s, which is not a usable run of this subject.", stem)
          .about(fieldMap.name);
    }
    return PlanCause.LEFT_ALONE.say(
        "%s is left alone: only the runs in func, dwi and perf are corrected.", stem);
  }

  private PlannedField field(List<Candidate> scans, String reason) {
    return plan.field(scans, reason, Pairing::fieldName);
  }

  private static String fieldName(Candidate first, int count) {
    return BidsImage.of(first).fieldName(count);
  }

  private void addFields(FieldGroup source) {
    List<BidsImage> targets = new ArrayList<>(runs);
    targets.removeIf(run -> !source.equals(wanted.get(run)));
    if (!source.isWhole()) {
      pairWithTargets(source, targets);
      return;
    }
    if (source.isMap() && targets.isEmpty()) {
      if (wanted.values().stream().noneMatch(used -> used.images.equals(source.images))) {
        plan.remarks.add(
            PlanCause.NOT_USED.say(
                "%s is not used: no run takes its field from it.",
                source.images.get(0).described()));
      }
      return;
    }
    PlannedField field = field(source.scans, source.reason);
    targets.forEach(run -> assignWanted(run, field));
    if (source.images.size() > source.scans.size()) {
      plan.remarks.add(
          PlanCause.NOT_USED.say(
              "B0FieldIdentifier \"%s\" has %d images. The field is estimated from %d of them.",
              source.identifier, source.images.size(), source.scans.size()));
    }
  }

  /** Half of a pair finds its other half in each run that it is meant for. */
  private void pairWithTargets(FieldGroup source, List<BidsImage> targets) {
    List<PlannedField> fields = new ArrayList<>();
    for (BidsImage run : targets) {
      // The parts of a scheme share a field, and so end in one position.
      List<BidsImage> parts = new ArrayList<>(targets);
      parts.removeIf(
          part ->
              !part.sharesRun(run)
                  && !(part.sharesScheme(run) && !new Likeness(part, run).shimDiffers()));
      List<BidsImage> fit = new ArrayList<>(parts);
      if (!targets.stream().allMatch(Candidate::lacksUnweighted)) {
        fit.removeIf(Candidate::lacksUnweighted);
      }
      List<Choice<List<Candidate>>> pairs = Planner.pairOff(halves(fit, source));
      if (plan.fieldFor(run) == null && !pairs.isEmpty()) {
        PlannedField field =
            field(
                pairs.get(0).chosen,
                pairs.get(0).reason("a run, and the single opposite image that is meant for it"));
        fields.add(field);
        parts.forEach(part -> assignWanted(part, field));
        source.images.stream()
            .filter(half -> runs.contains(half) && !wanted.containsKey(half))
            .forEach(half -> plan.assign(half, field, "one of the pair's runs"));
      }
    }
    if (!fields.isEmpty()) {
      targets.forEach(
          run -> assignWanted(run, Planner.fieldFor(run, fields, field -> field.scans).chosen));
    } else if (!targets.isEmpty()) {
      plan.remarks.add(
          Refusal.NOT_A_PAIR
              .say(
                  "nothing in the same place has the opposite direction, so there is no field for %s. Check PhaseEncodingDirection in the sidecars, or add the missing scan.",
                  targets.get(0).described())
              .about(source));
    } else if (source.identifier.isEmpty()
        && plan.fields.stream().noneMatch(field -> field.scans.contains(source.images.get(0)))) {
      plan.remarks.add(
          PlanCause.NOT_USED.say(
              "%s is not used: no field map opposes it, and no run takes its field from it.",
              source));
    }
  }

  /** The run comes first, so that it is not the one to be resampled for head motion. */
  private static List<List<Candidate>> halves(List<BidsImage> parts, FieldGroup source) {
    List<List<Candidate>> pairs = new ArrayList<>();
    for (BidsImage part : parts) {
      for (BidsImage half : source.images) {
        if (part.opposes(half)
            && part.scan.showsAnatomy()
            && half.scan.showsAnatomy()
            && part.liesWithin(half)) {
          pairs.add(Arrays.asList(part, half));
        }
      }
    }
    return pairs;
  }

  private void assignWanted(BidsImage run, PlannedField field) {
    plan.assign(run, field, Objects.requireNonNull(reasons.get(run)));
  }

  private void pairRuns() {
    List<BidsImage> free = new ArrayList<>(runs);
    free.removeIf(run -> wanted.containsKey(run) || plan.fieldFor(run) != null);
    List<PlannedField> fields = new ArrayList<>();
    for (FieldGroup source : FieldGroupFinder.ofRuns(free)) {
      PlannedField field = field(source.scans, source.reason);
      // A run left over is most likely the last, so without other evidence it takes the last field.
      fields.add(0, field);
      source.images.forEach(
          image ->
              sameRun(image).forEach(run -> plan.assign(run, field, "one of the pair's runs")));
    }
    for (BidsImage run : free) {
      List<PlannedField> kindred = new ArrayList<>(fields);
      kindred.removeIf(field -> !isFurtherRun(run, BidsImage.of(field.first())));
      if (!kindred.isEmpty()) {
        Choice<PlannedField> choice = Planner.fieldFor(run, kindred, field -> field.scans);
        plan.assign(run, choice.chosen, choice.reason("a further run of the pair's kind"));
      }
    }
  }

  private static boolean isFurtherRun(BidsImage run, BidsImage paired) {
    return run.direction() != null
        && run.folder().equals(paired.folder())
        && run.entities.get("task").equals(paired.entities.get("task"))
        && run.sharesGrid(paired);
  }

  private List<BidsImage> sameRun(BidsImage image) {
    return runs.stream().filter(image::sharesRun).collect(Collectors.toList());
  }
}
