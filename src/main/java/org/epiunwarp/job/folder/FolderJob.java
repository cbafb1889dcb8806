package org.epiunwarp.job.folder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.Structurals;
import org.epiunwarp.job.plan.run.Attempt;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.plan.run.Outcome;
import org.epiunwarp.job.plan.run.OwnFiles;
import org.epiunwarp.job.plan.run.ResumableWork;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.remark.Spelt;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Corrects every echo-planar series of an exported study, in DICOM, PAR/REC or NIfTI.
 *
 * <pre>{@code
 * try (FolderJob job = new FolderJob(export, out, listener)) {
 *   show(job.rows());
 *   FolderResult result = job.run(settings, listener, line -> {});
 * }
 * }</pre>
 */
public final class FolderJob implements AutoCloseable {
  private final Path folder;
  private final Inventory inventory;
  private final Plan plan = new Plan();
  private final Map<FolderSeries, Remark> withoutField = new HashMap<>();
  private final FolderFiles files;
  private boolean overwrite;
  private Realigning realigning = Realigning.OFF;

  /** Converts what needs it in a temporary folder, and plans. It writes nothing else. */
  public FolderJob(Path folder, Path out, Progress listener) {
    this(folder, out, false, listener);
  }

  /** The same, where a series that has no measured field may get one from a structural scan. */
  public FolderJob(Path folder, Path out, boolean byStructural, Progress listener) {
    check(folder, out);
    this.folder = folder;
    inventory = new Inventory(folder, out, listener);
    try {
      inventory.studies.forEach(
          (place, study) ->
              withoutField.putAll(
                  new FolderPairing(
                          plan,
                          place,
                          study,
                          inventory.maps.getOrDefault(place, Collections.emptyList()),
                          new Structurals(
                              inventory.structurals.getOrDefault(place, Collections.emptyList()),
                              byStructural))
                      .decide()));
      for (PlannedField field : plan.fields) {
        field.scans.stream()
            .filter(scan -> scan.isOfMap() || scan.isStructural())
            .forEach(
                image ->
                    inventory.others.put(
                        image.name,
                        PlanCause.LEFT_ALONE.say(
                            "Not corrected itself: it gives %s.",
                            image.isOfMap()
                                ? "the field " + field.name
                                : "each run that has no measured field its own")));
      }
      files = new FolderFiles(out, inventory);
      collectRemarks();
    } catch (RuntimeException | Error e) {
      inventory.close();
      throw e;
    }
  }

  private static void check(Path folder, Path out) {
    if (!Files.isDirectory(folder)) {
      throw InputException.of(
          Refusal.BAD_DATASET,
          folder,
          Files.isRegularFile(folder)
              ? "this is a file. Give the folder that holds the scans; if it is a zip file, unpack it first."
              : "there is no such folder. Give the one that holds the scans.");
    }
    if (OwnFiles.real(out).equals(OwnFiles.real(folder))) {
      throw InputException.of(
          Refusal.BAD_DESTINATION,
          out,
          "results would be mixed with the scans here. Choose another folder, such as %s.",
          folder.resolve("corrected"));
    }
    if (Files.exists(out) && !Files.isDirectory(out)) {
      throw InputException.of(
          Refusal.BAD_DESTINATION, out, "this is a file. Give a folder for the results.");
    }
  }

  private void collectRemarks() {
    for (FolderSeries series : series()) {
      Remark why = withoutField.get(series);
      if (why != null) {
        plan.remarks.add(why.about(series.name));
      }
    }
    inventory.others.forEach(
        (name, why) -> plan.remarks.add(why.subject().isPresent() ? why : why.about(name)));
    plan.remarks.addAll(inventory.failures);
    plan.remarks.addAll(inventory.doubts);
    if (series().isEmpty() && inventory.others.isEmpty() && inventory.failures.isEmpty()) {
      throw InputException.of(
          Refusal.BAD_DATASET,
          folder,
          "it holds no DICOM, PAR/REC or NIfTI files. Give the folder of the export, unpacked.%s",
          inventory.doubts.isEmpty() ? "" : Phrase.of(" %s", inventory.doubts.get(0)));
    }
  }

  private List<FolderSeries> series() {
    return inventory.studies.values().stream().flatMap(List::stream).collect(Collectors.toList());
  }

  /**
   * Whether to replace files that were not made from these scans. Those that were need no leave.
   */
  public FolderJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  public FolderJob realigning(Realigning how) {
    realigning = how;
    plan.none.targets.clear();
    if (how != Realigning.OFF) {
      for (List<FolderSeries> study : inventory.studies.values()) {
        study.stream()
            .filter(series -> withoutField.containsKey(series) && series.isKnownEchoPlanar())
            .collect(Collectors.groupingBy(Candidate::run, LinkedHashMap::new, Collectors.toList()))
            .values()
            .forEach(plan::realignAlone);
      }
    }
    return this;
  }

  /** The plan, with a row for each series. */
  public List<FolderRow> rows() {
    return rows(null);
  }

  /** The plan as text, field by field. It names the user's folders, so it is not for any output. */
  public List<String> lines(Spelling spelling) {
    List<String> lines = studyLines();
    lines.addAll(plan.lines(spelling));
    return lines;
  }

  /** Where each of several studies came from, which the results do not say. */
  public List<String> studyLines() {
    List<String> lines = new ArrayList<>();
    inventory.studies.forEach(
        (place, study) -> {
          if (inventory.studies.size() > 1 && !study.isEmpty()) {
            lines.add(
                (place.isEmpty() ? "./" : place)
                    + " is the study of "
                    + study.get(0).scan.origin.named);
          }
        });
    return lines;
  }

  /** What a run would end with if every step went well. */
  public Verdict foreseenVerdict() {
    return plan.hasErrors() || plan.isEmpty() ? Verdict.BAD_INPUT : Verdict.DONE;
  }

  /** Refuses a folder in which there is nothing to do. */
  public void requirePairs() {
    if (plan.isEmpty()) {
      List<Remark> errors = plan.remarks.of(Severity.REFUSAL);
      throw InputException.of(
          Refusal.BAD_DATASET,
          folder,
          "no two of its scans are echo-planar, of one study and of opposite phase encoding, and no series has a gradient-echo map.%s%s %s lists each series with the reason.",
          withoutField.values().stream()
                  .anyMatch(why -> why.remedy().equals(Optional.of(Option.STRUCTURAL)))
              ? Phrase.of(
                  " With %s, fields are inferred from its structural scan.", Option.STRUCTURAL)
              : "",
          errors.isEmpty() ? "" : Phrase.of(" One cannot be used: %s", errors.get(0)),
          Option.DRY_RUN);
    }
  }

  /**
   * Does what an earlier run has not finished, and goes on past a series that fails. Cancelling
   * keeps what is finished.
   *
   * @param log is given a line as each step ends
   */
  public FolderResult run(Settings settings, Progress listener, Consumer<String> log) {
    requirePairs();
    try (Ledger ledger = files.open(overwrite)) {
      ledger.protect(inventory.unfitFiles);
      Outcome outcome = new ResumableWork(files, settings, realigning).run(plan, listener, log);
      FolderResult result =
          new FolderResult(
              rows(outcome), outcome, files.root.resolve(FolderFiles.PAGE), realigning);
      files.finish(result);
      return result;
    }
  }

  private List<FolderRow> rows(@Nullable Outcome outcome) {
    List<FolderRow> rows = new ArrayList<>();
    for (FolderSeries series : series()) {
      Remark why = withoutField.get(series);
      PlannedField field =
          plan.none.targets.containsKey(series) ? plan.none : plan.fieldFor(series);
      rows.add(
          field != null
              ? row(series, field, outcome)
              : FolderRow.without(
                  series.name, series.directionInWords(), Objects.requireNonNull(why)));
    }
    Phrase none = Phrase.of("");
    inventory.others.forEach((name, why) -> rows.add(FolderRow.without(name, none, why)));
    for (Remark failure : inventory.failures) {
      rows.add(
          FolderRow.without(
              failure.subject().map(Phrase::toString).orElse("DICOM"), none, failure));
    }
    return rows;
  }

  private FolderRow row(FolderSeries series, PlannedField field, @Nullable Outcome outcome) {
    FolderRow.Status status = FolderRow.Status.PLANNED;
    Spelt reason =
        Phrase.of(
            "%s",
            field.scans.contains(series) ? field.reason : field.targets.getOrDefault(series, ""));
    Remark why = withoutField.get(series);
    reason = why == null ? reason : why.andThen("It is only realigned.");
    List<Remark> warnings = field.warningsFor(series);
    if (outcome != null) {
      Attempt attempt =
          Objects.requireNonNull(
              outcome.series.containsKey(series)
                  ? outcome.series.get(series)
                  : outcome.fields.get(field));
      FolderRow.Status done =
          field.isNone() ? FolderRow.Status.ONLY_REALIGNED : FolderRow.Status.CORRECTED;
      status = attempt.succeeded() ? done : FolderRow.Status.FAILED;
      reason = attempt.succeeded() ? reason : attempt.remarks.get(0);
      warnings = new ArrayList<>(attempt.remarks);
    }
    warnings.removeIf(remark -> remark.severity() != Severity.WARNING);
    String output = status == FolderRow.Status.FAILED ? "" : files.nameOf(series);
    return new FolderRow(
        series.name, status, series.directionInWords(), field.name, output, reason, warnings);
  }

  /** Removes what was converted. */
  @Override
  public void close() {
    inventory.close();
  }
}
