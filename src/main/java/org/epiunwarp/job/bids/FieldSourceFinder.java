package org.epiunwarp.job.bids;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds which of a subject's images belong together. */
final class FieldSourceFinder {
  private FieldSourceFinder() {}

  /** One for each {@code B0FieldIdentifier}. */
  static List<FieldSource> identified(List<BidsImage> images) {
    Map<String, List<BidsImage>> groups = new LinkedHashMap<>();
    for (BidsImage image : images) {
      for (String identifier : image.sidecar.texts("B0FieldIdentifier")) {
        groups.computeIfAbsent(identifier, key -> new ArrayList<>()).add(image);
      }
    }
    List<FieldSource> sources = new ArrayList<>();
    groups.forEach(
        (identifier, members) -> {
          String reason = "B0FieldIdentifier \"" + identifier + "\"";
          List<FieldSource> bySession = new ArrayList<>();
          grouped(members, BidsImage::session)
              .forEach(session -> bySession.add(new FieldSource(identifier, session, reason)));
          FieldSource whole = new FieldSource(identifier, members, reason);
          // An identifier should be unique in a subject, but is often reused in each session.
          boolean spansSessions =
              !whole.pair().isEmpty() && bySession.stream().allMatch(part -> part.pair().isEmpty());
          sources.addAll(spansSessions ? Collections.singleton(whole) : bySession);
        });
    return sources;
  }

  /** Pairs field maps, by the closest likeness first. Those left over stand alone. */
  static List<FieldSource> ofFieldMaps(List<BidsImage> fieldMaps) {
    List<BidsImage> left = new ArrayList<>(fieldMaps);
    List<FieldSource> sources = new ArrayList<>();
    String byName = "opposite field maps whose names differ only in dir";
    pairOff(left, map -> map.name.without("dir") + intent(map), byName, false, sources);
    pairOff(
        left,
        map -> intent(map).isEmpty() ? map.path : intent(map).toString(),
        "opposite field maps with the same IntendedFor",
        true,
        sources);
    pairOff(left, map -> map.name.without("dir"), byName, false, sources);
    pairOff(
        left,
        map -> map.name.without("dir", "run") + intent(map),
        byName + " and run",
        true,
        sources);
    left.forEach(
        map ->
            sources.add(new FieldSource("", Collections.singletonList(map), "a single field map")));
    return sources;
  }

  private static Set<String> intent(BidsImage fieldMap) {
    return IntendedFor.stems(fieldMap);
  }

  /** Pairs runs, by the closest likeness first. */
  static List<FieldSource> ofRuns(List<BidsImage> images) {
    List<FieldSource> sources = new ArrayList<>();
    List<BidsImage> left = new ArrayList<>(images);
    String byName = "opposite runs whose names differ only in dir";
    pairOff(left, run -> run.name.without("dir") + run.name.suffix, byName, false, sources);
    pairOff(
        left,
        run -> run.name.without("dir", "run") + run.name.suffix,
        byName + " and run",
        true,
        sources);
    pairOff(
        left, run -> run.name.get("task"), "opposite runs of one kind on one grid", true, sources);
    return sources;
  }

  /**
   * Takes opposite images with the same folder and key out of a list, two by two, with the other
   * images of their runs.
   *
   * @param sameGrid whether other grids rule a pair out, rather than make it fail with a message
   */
  private static void pairOff(
      List<BidsImage> left,
      Function<BidsImage, String> key,
      String reason,
      boolean sameGrid,
      List<FieldSource> sources) {
    for (List<BidsImage> alike : grouped(left, image -> image.folder() + "/" + key.apply(image))) {
      for (BidsImage first : alike) {
        for (BidsImage second : alike) {
          if (left.contains(first)
              && left.contains(second)
              && first.opposes(second)
              && (!sameGrid || first.sharesGrid(second))) {
            sources.add(new FieldSource("", Arrays.asList(first, second), reason));
            left.removeIf(
                image -> image.run().equals(first.run()) || image.run().equals(second.run()));
          }
        }
      }
    }
  }

  private static Collection<List<BidsImage>> grouped(
      List<BidsImage> images, Function<BidsImage, String> key) {
    return images.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values();
  }
}
