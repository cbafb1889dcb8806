package org.epiunwarp.job.plan.run;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.engine.grid.Threads;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.MapJob;
import org.epiunwarp.job.correct.StructuralJob;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.StoredField;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/** Estimates fields and corrects their series, each unless an earlier run has finished it. */
public final class ResumableWork implements Work {

  private final Destination destination;
  private final Settings settings;
  private final Realigning realigning;
  private final OutputType outputType;
  private final Ledger ledger;
  private final Fingerprints prints;

  /** The files that the steps so far stand for. */
  private final Set<Path> planned = new HashSet<>();

  private Claim whole = Claim.GENERAL;

  /** Of one field at a time. */
  private final Map<PlannedField, SeriesWork> current = new HashMap<>();

  public ResumableWork(
      Destination destination, Settings settings, Realigning realigning, OutputType outputType) {
    this.outputType = outputType;
    this.destination = destination;
    this.settings = settings;
    this.realigning = realigning;
    ledger = destination.ledger();
    prints = new Fingerprints(settings, destination);
  }

  /**
   * Refuses a plan whose results would replace other files, and otherwise runs it and tidies up.
   */
  public Outcome run(Plan plan, Progress listener, Consumer<String> log) {
    listener.progress(0, "Checking");
    if (ledger.isNew()) {
      ReleasedOutput.adopt(plan, destination, prints);
    }
    reserve(plan, listener);
    destination.beforeRun(whole);
    Outcome outcome = Threads.limitedBy(settings, () -> Runner.run(plan, this, listener, log));
    if (outcome.verdict() == Verdict.DONE) {
      tidy(plan);
    }
    return outcome;
  }

  private void reserve(Plan plan, Progress listener) {
    List<Candidate> read = new ArrayList<>();
    plan.withNone()
        .forEach(
            field ->
                Stream.concat(field.scans.stream(), field.targets.keySet().stream())
                    .forEach(read::add));
    read.forEach(scan -> ledger.protect(ImageNames.withCompanions(scan.scan.origin.named)));
    for (PlannedField field : plan.withNone()) {
      if (!field.isNone()) {
        Claim claim = prints.claim(field.scans.stream());
        ledger.reserve(destination.resultsOf(field).resolve(ResultFiles.REPORT), claim);
        destination.filesOf(field).essentials().forEach(file -> ledger.reserve(file, claim));
      }
      for (Candidate series : field.targets.keySet()) {
        listener.checkpoint();
        Claim claim = claim(field, series);
        filesOf(series, false).essentials().forEach(file -> ledger.reserve(file, claim));
      }
    }
    whole = new Claim("", prints.claim(read.stream()).inputs);
  }

  private Claim claim(PlannedField field, Candidate series) {
    return prints.claim(Stream.concat(Stream.of(series), field.scans.stream()));
  }

  /**
   * A result of an earlier plan would pass for a current one. But where its scan is gone, it may be
   * all that is left.
   */
  private void tidy(Plan plan) {
    Map<Path, String> spare = ledger.files();
    spare.keySet().removeAll(planned);
    spare.forEach(
        (file, scan) -> {
          if (!scan.isEmpty() && destination.hasScan(scan) && ledger.remove(file)) {
            // Only an empty folder can be deleted.
            file.resolveSibling("").toFile().delete();
          } else if (!scan.isEmpty() && ImageNames.endsWith(file, ".nii.gz")) {
            plan.remarks.add(
                PlanCause.RESULT_LEFT_OVER.say(
                    "The results of %s in %s are from an earlier run, and %s. Remove them if they are not wanted.",
                    scan,
                    ledger.nameOf(file.resolveSibling("")).replaceFirst("^$", "the top folder"),
                    destination.hasScan(scan)
                        ? "have been changed since"
                        : "that scan is no longer there"));
          }
        });
  }

  @Override
  public Attempt estimate(PlannedField field, Progress listener) {
    FileSet files = destination.filesOf(field);
    // An earlier run that parted these same scans has left the first pair's field in this place.
    if (!field.isMap() && field.scans.size() > 2 && files.isOf(prints.of(field.firstPairAlone()))) {
      return Attempt.PARTED;
    }
    Path results = destination.resultsOf(field);
    List<Path> stored =
        ResultFiles.ofField().stream().map(results::resolve).collect(Collectors.toList());
    planned.addAll(stored);
    planned.addAll(files.all());
    stored.removeIf(file -> !ledger.lists(file));
    Attempt attempt =
        attempt(
            () ->
                files
                    .kept(prints.of(field), stored, ledger)
                    .filter(kept -> new StoredField(results).isComplete(field.isMap()))
                    .orElseGet(() -> estimate(field, files, listener)));
    if (!attempt.succeeded()) {
      results.toFile().delete();
    }
    return attempt;
  }

  private Attempt estimate(PlannedField field, FileSet files, Progress listener) {
    Claim claim = prints.claim(field.scans.stream());
    Path results = destination.resultsOf(field);
    return files.make(
        prints.of(field),
        claim,
        ledger,
        (output, remarks) -> {
          destination.beforeChange();
          Findings result;
          try (StagedOutput staged = OwnFiles.stage(results, ResultFiles.ofField())) {
            result = find(field, staged.file(ResultFiles.REPORT).resolveSibling(""), listener);
            if (result == null) {
              return Optional.empty();
            }
            // The results folder changes first, and the old sidecar must not vouch for it.
            ledger.clear(files.sidecar(), claim);
            ledger.commit(staged, results, ResultFiles.ofField(), claim);
          }
          remarks.addAll(field.warnings());
          remarks.addAll(result.remarks.all());
          return Optional.of(destination.publish(field, result.field, output, remarks));
        });
  }

  /** Writes a results folder. Gives null if the field must be parted. */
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

  private FileSet filesOf(Candidate series, boolean leads) {
    Path image = destination.imageOf(series);
    List<String> names =
        new ArrayList<>(Collections.singleton(String.valueOf(image.getFileName())));
    names.addAll(leads ? destination.motionFilesOf(series) : Collections.emptyList());
    names.addAll(SeriesFiles.companions(image));
    return new FileSet(image.resolveSibling(""), names);
  }

  @Override
  public Attempt correct(PlannedField field, Candidate series, Progress listener) {
    SeriesWork work = seriesWork(field);
    FileSet files = filesOf(series, work.groups.leaderOf(series).equals(series));
    planned.addAll(files.all());
    return attempt(
        () -> {
          String how = realigning.name() + (outputType == OutputType.FLOAT32 ? "" : outputType);
          String print = Fingerprint.of(prints.of(field), how, prints.of(work.sourcesOf(series)));
          return files
              .kept(print, Collections.emptyList(), ledger)
              .orElseGet(
                  () ->
                      files.make(
                          print,
                          claim(field, series),
                          ledger,
                          (output, remarks) ->
                              Optional.of(write(field, series, output, remarks, listener))));
        });
  }

  /** Gives the sidecar. */
  private JsonObject write(
      PlannedField field,
      Candidate series,
      StagedOutput output,
      Remarks remarks,
      Progress listener) {
    SeriesWork work = seriesWork(field);
    String name = String.valueOf(destination.imageOf(series).getFileName());
    destination.beforeChange();
    SeriesCorrection correction = work.prepared(series, listener.part(0, realigning.shareOfFit()));
    SeriesFiles written =
        new SeriesFiles(correction).storedAs(outputType).warning(field.warningsFor(series));

    correction.fieldWarnings.addAll(field.warnings());
    written.save(output.file(name), listener.part(realigning.shareOfFit(), 1));
    remarks.addAll(field.warningsFor(series));
    remarks.addAll(correction.remarks.all());
    correction
        .motion()
        .filter(table -> work.groups.leaderOf(series).equals(series))
        .ifPresent(table -> destination.publishMotion(series, table, output));
    destination.describe(written.sidecar(), field, series);
    return written.sidecar();
  }
}
