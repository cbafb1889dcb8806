package org.epiunwarp.job.folder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.dicom.Conversion;
import org.epiunwarp.format.dicom.ConvertedSeries;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.source.MapPart;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;

/** Every image under a folder, sorted by study. What was converted lasts until this is closed. */
final class Inventory implements AutoCloseable {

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

  /** What could not be converted. */
  final List<Remark> failures = new ArrayList<>();

  final List<Remark> doubts = new ArrayList<>();

  private final Path folder;
  private @Nullable Conversion conversion;

  Inventory(Path folder, Path out, Progress listener) {
    this.folder = folder;
    List<FolderSeries> images = new ArrayList<>();
    for (Path file : ImageFiles.under(folder, out, false)) {
      String name = ImageFiles.relative(folder, file);
      add(name, () -> new FolderSeries(ScanFiles.open(file), name), images);
    }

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

    Map<String, List<ConvertedSeries>> converted = convert(listener, !images.isEmpty());
    boolean several = visits.size() + converted.size() > 1;
    for (List<FolderSeries> visit : visits) {
      String shared = several ? Visits.sharedFolder(visit) : "";
      String place = shared;
      for (int count = 2; studies.containsKey(place); count++) {
        place = shared + "study-" + count + "/";
      }
      studies.put(place, visit);
    }
    converted.forEach(
        (key, study) -> {
          // The user's folders may be named after the patient.
          String place = several ? "study-" + key + "/" : "";
          List<FolderSeries> found = studies.computeIfAbsent(place, none -> new ArrayList<>());
          for (ConvertedSeries series : study) {
            add(
                place + series.name,
                () -> new FolderSeries(ScanFiles.open(series.source, series), place + series.name),
                found);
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

  private Map<String, List<ConvertedSeries>> convert(Progress listener, boolean goOn) {
    try {
      conversion = Conversion.ofFolder(folder, listener);
    } catch (InputException e) {
      if (!goOn) {
        throw e;
      }
      failures.add(e.remark());
      return new LinkedHashMap<>();
    }
    // What is a warning to a scan that loses some files is the loss of a series here.
    conversion.failures.forEach(lost -> failures.add(lost.as(Refusal.BAD_FILE)));
    doubts.addAll(conversion.doubts);
    return conversion.series().stream()
        .collect(
            Collectors.groupingBy(ConvertedSeries::study, LinkedHashMap::new, Collectors.toList()));
  }

  private void add(String name, Supplier<FolderSeries> opening, List<FolderSeries> fit) {
    try {
      FolderSeries series = opening.get();
      String unfitness = series.unfitness();
      if (series.isStructuralScan()) {
        series.takeForStructural();
        fit.add(series);
        unfitness = "it is not echo-planar";
      } else if (series.mayBeOfMap()) {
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

  @Override
  public void close() {
    if (conversion != null) {
      conversion.close();
    }
  }
}
