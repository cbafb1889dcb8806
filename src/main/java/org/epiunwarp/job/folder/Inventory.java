package org.epiunwarp.job.folder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.source.MapPart;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Scan;

/** An export's images, sorted by study and by what they are for. */
final class Inventory {

  /** The series that may be corrected, under each study's folder in the results. */
  final Map<String, List<FolderSeries>> studies = new LinkedHashMap<>();

  /** The other images, by name, each with why it is left alone or cannot be read. */
  final Map<String, Remark> others = new LinkedHashMap<>();

  /** Each study's gradient-echo maps, whose images are among the others too. */
  final Map<String, List<List<FolderSeries>>> maps = new LinkedHashMap<>();

  /** Each study's structural scans, which are among the others too. The finest comes first. */
  final Map<String, List<FolderSeries>> structurals = new LinkedHashMap<>();

  /** The files of those others that are no results of ours. */
  final List<Path> unfitFiles = new ArrayList<>();

  private final Map<String, PlanRow> edits;

  /** Takes what the user has changed, by the series' names. */
  Inventory(FolderContents export, Map<String, PlanRow> edits) {
    this.edits = edits;
    List<FolderSeries> images = new ArrayList<>();
    export.files.forEach((name, scan) -> add(name, scan, images));

    // An image that corrects nothing must not make a study of its own, or join two.
    Map<String, List<FolderSeries>> measuring =
        images.stream()
            .filter(image -> image.isOfMap() && MapPart.of(image.scan) != MapPart.MAGNITUDE)
            .collect(Collectors.groupingBy(Inventory::grid));
    images.removeIf(
        image ->
            image.isOfMap()
                && measuring.getOrDefault(grid(image), Collections.emptyList()).stream()
                    .noneMatch(other -> GradientEchoMap.belongTogether(other.scan, image.scan)));
    List<List<FolderSeries>> visits = Visits.of(images);

    boolean several = visits.size() + export.studies.size() > 1;
    for (List<FolderSeries> visit : visits) {
      String shared = several ? Visits.sharedFolder(visit) : "";
      String place = shared;
      for (int count = 2; studies.containsKey(place); count++) {
        place = shared + "study-" + count + "/";
      }
      studies.put(place, visit);
    }
    export.studies.forEach(
        (key, study) -> {
          // The user's folders may be named after the patient.
          String place = several ? "study-" + key + "/" : "";
          List<FolderSeries> found = studies.computeIfAbsent(place, none -> new ArrayList<>());
          Map<String, Integer> taken = new HashMap<>();
          found.forEach(image -> taken.put(image.name, 1));
          for (Scan scan : study) {
            int count = taken.merge(place + scan.origin.title, 1, Integer::sum);
            String name = place + scan.origin.title + (count > 1 ? "-" + count : "");
            add(name, scan, found);
          }
        });
    studies.forEach((place, study) -> structurals.put(place, takeStructurals(study)));
    studies.forEach((place, study) -> maps.put(place, takeMaps(study)));
  }

  /** What the images of one map share, and few others. */
  private static String grid(FolderSeries image) {
    return new Whereabouts(image).person + Arrays.toString(image.geometry().size());
  }

  private static List<FolderSeries> takeStructurals(List<FolderSeries> images) {
    List<FolderSeries> taken =
        images.stream()
            .filter(Candidate::isStructural)
            .sorted(
                Comparator.comparingDouble(
                    image -> Math.round(Math.abs(image.geometry().affine().determinant()))))
            .collect(Collectors.toList());
    images.removeIf(Candidate::isStructural);
    return taken;
  }

  /** Removes from a study all that may be of a map, and gives the maps that are whole. */
  private static List<List<FolderSeries>> takeMaps(List<FolderSeries> study) {
    List<FolderSeries> parts =
        study.stream().filter(Candidate::isOfMap).collect(Collectors.toList());
    study.removeAll(parts);
    List<List<FolderSeries>> maps = new ArrayList<>();
    for (FolderSeries part : parts) {
      if (MapPart.of(part.scan) != MapPart.MAGNITUDE
          && maps.stream().noneMatch(map -> map.contains(part))) {
        List<FolderSeries> map = new ArrayList<>(Collections.singleton(part));
        parts.stream()
            .filter(
                other ->
                    !other.equals(part) && GradientEchoMap.belongTogether(part.scan, other.scan))
            .forEach(map::add);
        maps.add(map);
      }
    }
    maps.removeIf(
        map ->
            !new GradientEchoMap(map.stream().map(image -> image.scan).collect(Collectors.toList()))
                .isWhole());
    return maps;
  }

  private void add(String name, Scan stored, List<FolderSeries> fit) {
    PlanRow edit = edits.getOrDefault(name, new PlanRow(name, "", "", ""));
    if (edit.leavesAlone()) {
      others.put(name, PlanCause.LEFT_ALONE.say("Left alone: the plan gives it no field."));
      unfitFiles.add(stored.origin.named);
      return;
    }
    Scan scan = edit.amend(stored);
    try {
      FolderSeries series = new FolderSeries(scan, name);
      // A direction from the user says that it is echo-planar, whatever it is called.
      boolean directed = !edit.direction.isEmpty() && !CorrectedSeries.isMarked(scan);
      String unfitness = directed ? null : series.unfitness();
      if (!directed && series.isStructuralScan()) {
        series.takeForStructural();
        fit.add(series);
        unfitness = "it is not echo-planar";
      } else if (!directed && series.mayBeOfMap()) {
        series.takeForMap();
        fit.add(series);
        unfitness = unfitness == null ? "it is of a field map" : unfitness;
      }
      if (unfitness == null) {
        NamedDirections.read(series);
        fit.add(series);
      } else {
        others.put(name, PlanCause.LEFT_ALONE.say("Left alone: %s.", unfitness));
        if (!Objects.equals(true, Scan.unlessBroken(() -> CorrectedSeries.isMarked(series.scan)))) {
          unfitFiles.add(series.scan.origin.named);
        }
      }
    } catch (InputException e) {
      others.put(name, e.remark());
    }
  }

  boolean isTurnedDown(String name) {
    return edits.containsKey(name) && edits.get(name).leavesAlone();
  }
}
