package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.job.Version;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.job.pair.ScanRequest;
import org.epiunwarp.job.plan.FoundScan;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.Disk;

/** Estimates fields and corrects their series, each unless an earlier run has finished it. */
public final class ResumableWork implements Work {

  private final Destination destination;
  private final Settings settings;
  private final Realigning realigning;
  private final Map<FoundScan, String> fingerprints = new HashMap<>();

  /** Of one field at a time. */
  private final Map<PlannedField, SeriesWork> current = new HashMap<>();

  public ResumableWork(Destination destination, Settings settings, Realigning realigning) {
    this.destination = destination;
    this.settings = settings;
    this.realigning = realigning;
  }

  @Override
  public Attempt estimate(PlannedField field, ProgressListener listener) {
    Attempt parted = new Attempt(Attempt.End.PARTED, Collections.emptyList());
    // An earlier run that parted these same scans has left the first pair's field in this place.
    if (field.scans.size() > 2
        && destination.filesOf(field).isFinished(fingerprint(field.firstPairAlone()))) {
      return parted;
    }
    Attempt attempt = estimateWhole(field, listener);
    String disagree = FitCause.FIELDS_DISAGREE.code();
    return attempt.remarks.stream().anyMatch(remark -> remark.cause.code().equals(disagree))
        ? parted
        : attempt;
  }

  private Attempt estimateWhole(PlannedField field, ProgressListener listener) {
    Path results = destination.resultsOf(field);
    FileSet files = destination.filesOf(field);
    boolean incomplete =
        Stream.of(ResultFiles.REPORT, ResultFiles.DISPLACEMENT, ResultFiles.COMBINED)
            .anyMatch(name -> !Files.exists(results.resolve(name)));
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
                      CorrectJob.Result result =
                          new CorrectJob(request(field), settings, OwnFiles.created(results))
                              .overwrite(true)
                              .images(false)
                              .run(listener);
                      Disk.syncFolder(results);
                      remarks.addAll(field.warnings());
                      remarks.addAll(result.pair.remarks.all());
                      return destination.publish(field, result, output, remarks);
                    }));
    if (!attempt.succeeded()) {
      // Only an empty folder can be deleted.
      results.toFile().delete();
    }
    return attempt;
  }

  private static Attempt attempt(Supplier<Attempt> step) {
    return Attempt.of(step).with(Advice::withoutScanOptions);
  }

  private static PairRequest request(PlannedField field) {
    return new PairRequest(
        field.scans.stream().map(ResumableWork::request).collect(Collectors.toList()));
  }

  private static ScanRequest request(FoundScan scan) {
    return new ScanRequest(scan.source())
        .sidecar(scan.completedSidecar())
        .bval(scan.bval)
        .bvec(scan.bvec)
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

  private String fingerprint(List<FoundScan> scans) {
    return scans.stream()
        .map(scan -> fingerprints.computeIfAbsent(scan, Fingerprint::ofScan))
        .collect(Collectors.joining());
  }

  @Override
  public List<FoundScan> order(PlannedField field) {
    return seriesWork(field).groups.inOrder();
  }

  private SeriesWork seriesWork(PlannedField field) {
    current.keySet().retainAll(Collections.singleton(field));
    return current.computeIfAbsent(
        field, absent -> new SeriesWork(field, destination.resultsOf(field), realigning));
  }

  @Override
  public Attempt correct(PlannedField field, FoundScan series, ProgressListener listener) {
    SeriesWork work = seriesWork(field);
    Path image = destination.imageOf(series);
    String name = String.valueOf(image.getFileName());
    boolean leads = work.groups.leaderOf(series).equals(series);
    List<String> names = new ArrayList<>(Collections.singleton(name));
    names.addAll(leads ? destination.motionFilesOf(series) : Collections.emptyList());
    names.addAll(SeriesCorrection.companions(image));
    FileSet files = new FileSet(image.resolveSibling(""), names);
    return attempt(
        () ->
            files.make(
                Fingerprint.of(
                    fingerprint(field), realigning.name(), fingerprint(work.sourcesOf(series))),
                false,
                (output, remarks) -> {
                  destination.beforeChange();
                  SeriesCorrection correction = work.save(series, output.file(name), listener);
                  remarks.addAll(field.warningsFor(series));
                  remarks.addAll(correction.remarks.all());
                  correction
                      .motion()
                      .filter(table -> leads)
                      .ifPresent(table -> destination.publishMotion(series, table, output));
                  JsonObject sidecar = correction.files().sidecar();
                  destination.describe(sidecar, field, series);
                  return sidecar;
                }));
  }
}
