package org.epiunwarp.job.bids.raw;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Likeness;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.Planner;
import org.epiunwarp.job.source.MapPart;

/** Finds which of a subject's images belong together. */
final class FieldGroupFinder {
  private FieldGroupFinder() {}

  /** The sources that sidecars, names and folders state, the whole ones first. */
  static List<FieldGroup> stated(List<BidsImage> images, List<BidsImage> runs, Plan plan) {
    List<BidsImage> echoPlanar = new ArrayList<>();
    List<BidsImage> ofMaps = new ArrayList<>();
    images.forEach(image -> (image.isOfMap() ? ofMaps : echoPlanar).add(image));
    List<FieldGroup> sources = identified(echoPlanar);
    List<BidsImage> fieldMaps = new ArrayList<>(echoPlanar);
    fieldMaps.removeIf(image -> !image.isFieldMap());
    sources.stream()
        .filter(FieldGroup::isWhole)
        .forEach(whole -> fieldMaps.removeAll(whole.images));
    sources.addAll(ofFieldMaps(fieldMaps));
    sources.addAll(ofReversedRuns(runs));
    sources.addAll(ofMaps(ofMaps, plan));
    sources.sort(Comparator.comparing(source -> !source.isWhole()));
    return sources;
  }

  /** Runs that are meant for an opposite one. An M0 also joins the run that it calibrates. */
  private static List<FieldGroup> ofReversedRuns(List<BidsImage> runs) {
    List<FieldGroup> sources = new ArrayList<>();
    for (BidsImage run : runs) {
      Set<String> stems = IntendedFor.stems(run);
      List<BidsImage> named =
          runs.stream()
              .filter(other -> stems.contains(IntendedFor.stem(other.name)))
              .collect(Collectors.toList());
      if (run.entities.suffix.equals("m0scan")) {
        named.stream()
            .filter(run::runsWith)
            .findFirst()
            .ifPresent(other -> run.joinRun(other.run()));
      }
      if (named.stream().anyMatch(run::opposes)) {
        sources.add(new FieldGroup("", Collections.singletonList(run), "a reversed run"));
      }
    }
    return sources;
  }

  /** One for each {@code B0FieldIdentifier}. */
  private static List<FieldGroup> identified(List<BidsImage> images) {
    Map<String, List<BidsImage>> groups = new LinkedHashMap<>();
    for (BidsImage image : images) {
      for (String identifier : image.sidecar().texts("B0FieldIdentifier")) {
        groups.computeIfAbsent(identifier, key -> new ArrayList<>()).add(image);
      }
    }
    List<FieldGroup> sources = new ArrayList<>();
    groups.forEach(
        (identifier, members) -> {
          String reason = "B0FieldIdentifier \"" + identifier + "\"";
          List<FieldGroup> bySession = new ArrayList<>();
          grouped(members, BidsImage::session)
              .forEach(session -> bySession.add(new FieldGroup(identifier, session, reason)));
          FieldGroup whole = new FieldGroup(identifier, members, reason);
          // An identifier should be unique in a subject, but is often reused in each session.
          boolean spansSessions =
              whole.isWhole() && bySession.stream().noneMatch(FieldGroup::isWhole);
          sources.addAll(spansSessions ? Collections.singleton(whole) : bySession);
        });
    return sources;
  }

  /**
   * A gradient-echo map's images differ only in their suffix. It is listed under each identifier of
   * any.
   */
  private static List<FieldGroup> ofMaps(List<BidsImage> images, Plan plan) {
    List<FieldGroup> sources = new ArrayList<>();
    for (List<BidsImage> map : grouped(images, BidsImage::run)) {
      map.sort(Comparator.comparing(image -> MapPart.of(image.scan) == MapPart.MAGNITUDE));
      if (MapPart.of(map.get(0).scan) == MapPart.MAGNITUDE) {
        plan.remarks.add(
            PlanCause.BROKEN_MAP
                .say(
                    "no phase or field lies beside it under its name, so it is not used. Add that image.")
                .about(map.get(0).name));
        continue;
      }
      Stream.concat(
              Stream.of(""),
              map.stream().flatMap(image -> image.sidecar().texts("B0FieldIdentifier").stream()))
          .distinct()
          .forEach(
              identifier -> sources.add(new FieldGroup(identifier, map, "a gradient-echo map")));
    }
    return sources;
  }

  /** Pairs field maps, by the closest likeness first. Those left over stand alone. */
  private static List<FieldGroup> ofFieldMaps(List<BidsImage> fieldMaps) {
    String byName = "opposite field maps whose names differ only in dir";
    List<FieldGroup> sources =
        paired(
            fieldMaps,
            new Rule(map -> map.entities.without("dir") + intent(map), byName, false),
            new Rule(
                map -> intent(map).isEmpty() ? map.name : intent(map).toString(),
                "opposite field maps with the same IntendedFor",
                true),
            new Rule(map -> map.entities.without("dir"), byName, false),
            new Rule(
                map -> map.entities.without("dir", "run") + intent(map),
                byName + " and run",
                true));
    // Two spin echoes make a better pair than either does with a run.
    for (List<BidsImage> alike : grouped(unpaired(fieldMaps, sources), BidsImage::folder)) {
      Planner.pairOff(
              Planner.opposites(
                  alike,
                  (one, other) ->
                      one.sharesGrid(other) && new Likeness(one, other).isUncontradicted()))
          .forEach(
              choice -> sources.add(new FieldGroup(choice, "opposite field maps of one protocol")));
    }
    for (BidsImage map : unpaired(fieldMaps, sources)) {
      sources.add(new FieldGroup("", Collections.singletonList(map), "a single field map"));
    }
    return sources;
  }

  private static Set<String> intent(BidsImage fieldMap) {
    return IntendedFor.stems(fieldMap);
  }

  /** Pairs runs, by the closest likeness first. */
  static List<FieldGroup> ofRuns(List<BidsImage> runs) {
    String byName = "opposite runs whose names differ only in dir";
    return paired(
        runs,
        new Rule(run -> run.entities.without("dir") + run.entities.suffix, byName, false),
        new Rule(
            run -> run.entities.without("dir", "run") + run.entities.suffix,
            byName + " and run",
            true),
        new Rule(run -> run.entities.get("task"), "opposite runs of one kind on one grid", true));
  }

  /** A pair that its sidecars speak against is made only of what every rule has left over. */
  private static List<FieldGroup> paired(List<BidsImage> images, Rule... rules) {
    List<FieldGroup> sources = new ArrayList<>();
    for (boolean strict : new boolean[] {true, false}) {
      for (Rule rule : rules) {
        for (List<BidsImage> alike :
            grouped(
                unpaired(images, sources), image -> image.folder() + "/" + rule.key.apply(image))) {
          List<List<Candidate>> candidates =
              Planner.opposites(
                  alike,
                  (one, other) ->
                      (!rule.sameGrid || one.sharesGrid(other))
                          && (!strict || new Likeness(one, other).isUncontradicted()));
          Planner.joinAxes(Planner.pairOff(candidates))
              .forEach(choice -> sources.add(new FieldGroup(choice, rule.reason)));
        }
      }
    }
    return sources;
  }

  private static List<BidsImage> unpaired(List<BidsImage> images, List<FieldGroup> sources) {
    List<BidsImage> left = new ArrayList<>(images);
    sources.forEach(source -> source.images.forEach(image -> left.removeIf(image::sharesRun)));
    return left;
  }

  private static Collection<List<BidsImage>> grouped(
      List<BidsImage> images, Function<BidsImage, String> key) {
    return images.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** Opposite images with the same folder and key may be a pair. */
  private static final class Rule {
    final Function<BidsImage, String> key;
    final String reason;

    /** Whether other grids rule a pair out. */
    final boolean sameGrid;

    Rule(Function<BidsImage, String> key, String reason, boolean sameGrid) {
      this.key = key;
      this.reason = reason;
      this.sameGrid = sameGrid;
    }
  }
}
