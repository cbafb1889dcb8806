package org.epiunwarp.job.folder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.dicom.Conversion;
import org.epiunwarp.format.dicom.ConvertedSeries;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.jspecify.annotations.Nullable;

/** Every image under a folder, sorted by study. What was converted lasts until this is closed. */
final class Inventory implements AutoCloseable {

  /** The series that may be corrected, under each study's folder in the results. */
  final Map<String, List<FolderSeries>> studies = new LinkedHashMap<>();

  /** The other images, by name, each with why it is left alone or cannot be read. */
  final Map<String, Remark> others = new LinkedHashMap<>();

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
      if (unfitness == null) {
        NamedDirections.read(series);
        fit.add(series);
      } else {
        others.put(name, PlanCause.LEFT_ALONE.say("Left alone: %s.", unfitness));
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
