package org.epiunwarp.job.folder;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Choice;
import org.epiunwarp.job.plan.Likeness;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.Planner;
import org.epiunwarp.job.plan.Structurals;
import org.epiunwarp.job.source.reversed.SidecarDifferences;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;

/** Finds one study's pairs, and the series that each field serves. */
final class FolderPairing {
  private final Plan plan;
  private final String place;
  private final List<FolderSeries> study;
  private final List<List<FolderSeries>> maps;
  private final Structurals structurals;
  private final List<PlannedField> fields = new ArrayList<>();

  /** The place is the study's folder in the results. */
  FolderPairing(
      Plan plan,
      String place,
      List<FolderSeries> study,
      List<List<FolderSeries>> maps,
      Structurals structurals) {
    this.structurals = structurals;
    this.maps = maps;
    this.plan = plan;
    this.place = place;
    this.study = study;
  }

  /** Adds the fields to the plan, and returns each series that has none, with the reason. */
  Map<FolderSeries, Remark> decide() {
    NamedDirections.compare(study);
    for (int i = 0; i < study.size(); i++) {
      FolderSeries series = study.get(i);
      study.subList(0, i).stream()
          .filter(series::isPartOfRunWith)
          .findFirst()
          .ifPresent(earlier -> series.joinRun(earlier.run()));
    }
    // From the best kind of pair to the worst. A worse one is made only where it adds something.
    pair((one, other) -> agree(one, other) && !isGradientEcho(one));
    pair((one, other) -> agree(one, other) && !(hasOwnShim(one) && hasOwnShim(other)));
    pair(
        (one, other) ->
            !new Likeness(one, other).contrastDiffers() && !(isCovered(one) && isCovered(other)));
    pair(
        (one, other) ->
            one.sharesGrid(other)
                && (new Likeness(one, other).shimDiffers()
                    ? !isCovered(one) && !isCovered(other)
                    : !hasOwnShim(one) && !hasOwnShim(other)));
    for (FolderSeries series : study) {
      assignMap(series);
      assign(series);
    }
    List<FolderSeries> left = new ArrayList<>(study);
    left.removeIf(series -> plan.fieldFor(series) != null);
    structurals.serve(plan, left, this::name);
    left.removeIf(series -> plan.fieldFor(series) != null);
    Map<FolderSeries, Remark> without = new LinkedHashMap<>();
    left.forEach(
        series -> without.put(series, structurals.offeredWith(whyNoField(series), series)));
    return without;
  }

  private static boolean agree(Candidate one, Candidate other) {
    return new Likeness(one, other).isUncontradicted();
  }

  /** It loses signal just where the field matters. */
  private static boolean isGradientEcho(Candidate scan) {
    return SidecarDifferences.isGradientEcho(scan.sidecar());
  }

  private boolean isCovered(Candidate series) {
    return !candidates(series).isEmpty();
  }

  /** Whether it has a field that was measured under its shim, as far as can be told. */
  private boolean hasOwnShim(Candidate series) {
    for (PlannedField field : candidates(series)) {
      Likeness likeness = new Likeness(series, field.first());
      if (likeness.sameShim() || (!likeness.shimDiffers() && series.sharesGrid(field.first()))) {
        return true;
      }
    }
    return false;
  }

  private void pair(BiPredicate<Candidate, Candidate> allowed) {
    List<FolderSeries> free = new ArrayList<>(study);
    free.removeIf(series -> ownField(series).isPresent());
    List<List<Candidate>> candidates =
        Planner.opposites(
            free,
            (one, other) ->
                one.liesWithin(other) && other.liesWithin(one) && allowed.test(one, other));
    candidates.sort(
        Comparator.comparingInt(pair -> -sharedStart(pair.get(0).name, pair.get(1).name)));
    // The longer series comes first, so that it is not the one to be resampled for head motion.
    candidates.forEach(pair -> pair.sort(Comparator.comparingInt(scan -> -scan.scan.volumes())));
    for (Choice<List<Candidate>> choice : Planner.joinAxes(Planner.pairOff(candidates))) {

      fields.add(
          plan.field(choice.chosen, choice.reason("opposite directions in one place"), this::name));
    }
  }

  /** Names that start alike settle what the headers leave open. */
  static int sharedStart(String one, String other) {
    int length = 0;
    while (length < Math.min(one.length(), other.length())
        && one.charAt(length) == other.charAt(length)) {
      length++;
    }
    return length;
  }

  private Optional<PlannedField> ownField(Candidate series) {
    return fields.stream().filter(field -> field.scanOfRun(series) >= 0).findFirst();
  }

  private List<PlannedField> candidates(Candidate series) {
    List<PlannedField> candidates = new ArrayList<>(fields);
    candidates.removeIf(field -> !series.liesWithin(field.first()) || !isRelated(series, field));
    candidates.sort(
        Comparator.comparingInt(field -> -sharedStart(series.name, field.first().name)));
    return candidates;
  }

  /** Whether the series' direction can be told from the field's. */
  private static boolean isRelated(Candidate series, PlannedField field) {
    Candidate first = field.first();
    if (series.direction() == null) {
      // The images will be asked for the polarity.
      return series.statedAxis() >= 0;
    }
    return series.runsWith(first)
        || series.opposes(first)
        || (series.crosses(first) && series.polarity() != Candidate.Polarity.RELATIVE);
  }

  private void assignMap(FolderSeries series) {
    if (!series.hasAxis()
        || series.polarity() == Candidate.Polarity.RELATIVE
        || ownField(series).isPresent()) {
      return;
    }
    List<List<FolderSeries>> covering = new ArrayList<>(maps);
    covering.removeIf(map -> !series.liesWithin(map.get(0)));
    List<List<Candidate>> pairs =
        candidates(series).stream().map(field -> field.scans).collect(Collectors.toList());
    if (!covering.isEmpty() && !Planner.prefersPair(series, pairs, covering)) {
      Choice<List<FolderSeries>> choice = Planner.fieldFor(series, covering, map -> map);
      plan.assign(
          series,
          plan.field(new ArrayList<>(choice.chosen), "a gradient-echo map", this::name),
          choice.reason(
              "it lies within the map, and "
                  + (isCovered(series) ? "no pair has its shim" : "within no pair")));
    }
  }

  private String name(Candidate first, int count) {
    return place + first.scan.origin.stem() + (count == 1 ? "" : "-" + count);
  }

  private void assign(FolderSeries series) {
    Optional<PlannedField> own = ownField(series);
    List<PlannedField> candidates = candidates(series);
    if (own.isPresent() && isRelated(series, own.get())) {
      plan.assign(
          series,
          own.get(),
          own.get().scans.contains(series)
              ? "one of its scans"
              : "of the same run as one of its scans");
    } else if (!candidates.isEmpty()) {
      Choice<PlannedField> choice = Planner.fieldFor(series, candidates, field -> field.scans);
      plan.assign(
          series,
          choice.chosen,
          choice.reason("it lies within the field")
              + (series.direction() == null ? "; the images must show its polarity" : ""));
    }
  }

  private Remark whyNoField(FolderSeries series) {
    if (!series.isKnownEchoPlanar()) {
      return PlanCause.LEFT_ALONE.say(
          "Left alone: neither a sidecar nor its name gives a phase-encoding direction.");
    }
    if (series.direction() == null && (fields.isEmpty() || series.statedAxis() < 0)) {
      return PlanCause.NO_FIELD.say(
          "It has no field, because neither its header nor its name gives its direction. Give that in the plan, which %s writes as a table.",
          Option.SAVE_PLAN);
    }
    if (fields.isEmpty()) {
      return PlanCause.NO_FIELD.say(
          "It has no field, because its study has no gradient-echo map, and no two scans of opposite direction in one place."
              + " Add the reversed scan; as NIfTI, put it in the same folder. If it is there, give the directions in the plan, which %s writes as a table.",
          Option.SAVE_PLAN);
    }
    return fields.stream().anyMatch(field -> series.liesWithin(field.first()))
        ? PlanCause.NO_FIELD.say(
            "It has no field, because the pair's headers give no polarity to compare with its own. Give their directions in the plan, which %s writes as a table.",
            Option.SAVE_PLAN)
        : PlanCause.NO_FIELD.say(
            "It has no field, because most of it lies outside every pair. Add a reversed scan of the same slab.");
  }
}
