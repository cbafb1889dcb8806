package org.epiunwarp.job.plan.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.epiunwarp.job.Version;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.MapJob;
import org.epiunwarp.job.correct.StructuralJob;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.StoredField;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.Disk;
import org.jspecify.annotations.Nullable;

/** Estimates fields and corrects their series, each unless an earlier run has finished it. */
public final class ResumableWork implements Work {

  private final Destination destination;
  private final Settings settings;
  private final Realigning realigning;
  private final Map<Candidate, String> fingerprints = new HashMap<>();

  /** Of one field at a time. */
  private final Map<PlannedField, SeriesWork> current = new HashMap<>();

  public ResumableWork(Destination destination, Settings settings, Realigning realigning) {
    this.destination = destination;
    this.settings = settings;
    this.realigning = realigning;
  }

  @Override
  public Attempt estimate(PlannedField field, Progress listener) {
    // An earlier run that parted these same scans has left the first pair's field in this place.
    if (!field.isMap()
        && field.scans.size() > 2
        && destination.filesOf(field).isFinished(fingerprint(field.firstPairAlone()))) {
      return Attempt.PARTED;
    }
    Path results = destination.resultsOf(field);
    FileSet files = destination.filesOf(field);
    boolean incomplete = !new StoredField(results).isComplete(field.isMap());
    Attempt attempt =
        attempt(
            () ->
                files.make(
                    fingerprint(field),
                    incomplete,
                    (output, remarks) -> {
                      destination.beforeChange();
                      // The results folder changes first, and the old sidecar must not vouch for
                      // it.
                      OwnFiles.delete(files.sidecar());
                      Findings result = find(field, OwnFiles.created(results), listener);
                      if (result == null) {
                        return Optional.empty();
                      }
                      Disk.syncFolder(results);
                      remarks.addAll(field.warnings());
                      remarks.addAll(result.remarks.all());
                      return Optional.of(destination.publish(field, result.field, output, remarks));
                    }));
    if (!attempt.succeeded()) {
      // Only an empty folder can be deleted.
      results.toFile().delete();
    }
    return attempt;
  }

  /** Writes the results folder. Gives null if the field must be parted. */
  private @Nullable Findings find(PlannedField field, Path results, Progress listener) {
    if (field.isMap()) {
      GradientEchoMap map =
          new GradientEchoMap(
              field.scans.stream().map(image -> image.scan).collect(Collectors.toList()));
      return new MapJob(files -> map, settings, results).overwrite(true).run(listener);
    }
    if (field.isByStructural()) {
      return StructuralJob.of(field.first().completed(), field.second().scan, settings, results)
          .overwrite(true)
          .run(listener);
    }
    PairFindings found =
        new CorrectJob(request(field), settings, results)
            .overwrite(true)
            .images(false)
            .run(listener);
    return found.solution.pairsDisagree ? null : found;
  }

  private static Attempt attempt(Supplier<Attempt> step) {
    return Attempt.of(step).with(Advice::withoutScanOptions);
  }

  private static ReversedRequest request(PlannedField field) {
    return new ReversedRequest(
            field.scans.stream().map(Candidate::completed).collect(Collectors.toList()))
        .withoutVolumesOption();
  }

  private String fingerprint(PlannedField field) {
    return Fingerprint.of(
        Version.NUMBER,
        settings.withText(Setting.THREADS, Setting.AUTO).toString(),
        field.name,
        fingerprint(field.scans),
        fingerprint(field.partedFrom));
  }

  private String fingerprint(List<Candidate> scans) {
    return scans.stream()
        .map(scan -> fingerprints.computeIfAbsent(scan, Fingerprint::ofScan))
        .collect(Collectors.joining());
  }

  @Override
  public List<Candidate> order(PlannedField field) {
    return seriesWork(field).groups.inOrder();
  }

  private SeriesWork seriesWork(PlannedField field) {
    current.keySet().retainAll(Collections.singleton(field));
    return current.computeIfAbsent(
        field,
        absent ->
            new SeriesWork(
                field,
                () -> new StoredField(destination.resultsOf(field)).find(Progress.NONE),
                realigning));
  }

  @Override
  public Attempt correct(PlannedField field, Candidate series, Progress listener) {
    SeriesWork work = seriesWork(field);
    Path image = destination.imageOf(series);
    String name = String.valueOf(image.getFileName());
    boolean leads = work.groups.leaderOf(series).equals(series);
    List<String> names = new ArrayList<>(Collections.singleton(name));
    names.addAll(leads ? destination.motionFilesOf(series) : Collections.emptyList());
    names.addAll(SeriesFiles.companions(image));
    FileSet files = new FileSet(image.resolveSibling(""), names);
    return attempt(
        () ->
            files.make(
                Fingerprint.of(
                    fingerprint(field), realigning.name(), fingerprint(work.sourcesOf(series))),
                false,
                (output, remarks) -> {
                  destination.beforeChange();
                  SeriesCorrection correction =
                      work.prepared(series, listener.part(0, realigning.shareOfFit()));
                  SeriesFiles written =
                      new SeriesFiles(correction).warning(field.warningsFor(series));

                  correction.fieldWarnings.addAll(field.warnings());
                  written.save(output.file(name), listener.part(realigning.shareOfFit(), 1));
                  remarks.addAll(field.warningsFor(series));
                  remarks.addAll(correction.remarks.all());
                  correction
                      .motion()
                      .filter(table -> leads)
                      .ifPresent(table -> destination.publishMotion(series, table, output));
                  destination.describe(written.sidecar(), field, series);
                  return Optional.of(written.sidecar());
                }));
  }
}
