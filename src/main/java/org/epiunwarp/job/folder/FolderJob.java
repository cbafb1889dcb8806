package org.epiunwarp.job.folder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.run.Attempt;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.plan.run.Outcome;
import org.epiunwarp.job.plan.run.OwnFiles;
import org.epiunwarp.job.plan.run.ResumableWork;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.job.series.OutputType;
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
 * Corrects every echo-planar series of an exported study, in DICOM, PAR/REC, ParaVision's files or
 * NIfTI.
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
  private final Path out;
  private final boolean byStructural;
  private final FolderContents export;

  /** By the headers and the names alone. */
  private final FolderPlan found;

  private FolderPlan chosen;
  private FolderFiles files;
  private boolean overwrite;
  private Realigning realigning = Realigning.OFF;
  private OutputType outputType = OutputType.FLOAT32;

  /** Converts what needs it in a temporary folder, and plans. It writes nothing else. */
  public FolderJob(Path folder, Path out, Progress listener) {
    this(folder, out, false, listener);
  }

  /** The same, where a series that has no measured field may get one from a structural scan. */
  public FolderJob(Path folder, Path out, boolean byStructural, Progress listener) {
    check(folder, out);
    this.folder = folder;
    this.out = out;
    this.byStructural = byStructural;
    export = new FolderContents(folder, out, listener);
    try {
      found = new FolderPlan(export, Collections.emptyMap(), byStructural);
      chosen = found;
      files = new FolderFiles(out, found.inventory);
      requireImages();
    } catch (RuntimeException | Error e) {
      export.close();
      throw e;
    }
  }

  /**
   * Plans anew, by a table that the user has edited. If that is refused, the plan stays as it was.
   */
  public FolderJob following(List<PlanRow> table) {
    Set<String> unread =
        export.failures.stream().map(FolderJob::nameOf).collect(Collectors.toSet());
    chosen = new FolderPlan(export, found.changes(table, unread), byStructural);
    files = new FolderFiles(out, chosen.inventory);
    return realigning(realigning);
  }

  private static String nameOf(Remark failure) {
    return failure.subject().map(Phrase::toString).orElse("DICOM");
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

  private void requireImages() {
    if (found.series().isEmpty() && found.inventory.others.isEmpty() && export.failures.isEmpty()) {
      throw InputException.of(
          Refusal.BAD_DATASET,
          folder,
          "it holds no DICOM, PAR/REC, ParaVision or NIfTI files. Give the folder of the export, unpacked.%s",
          export.doubts.isEmpty() ? "" : Phrase.of(" %s", export.doubts.get(0)));
    }
  }

  /**
   * Whether to replace files that were not made from these scans. Those that were need no leave.
   */
  public FolderJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  public FolderJob outputType(OutputType type) {
    outputType = type;
    return this;
  }

  public FolderJob realigning(Realigning how) {
    realigning = how;
    chosen.plan.none.targets.clear();
    if (how != Realigning.OFF) {
      for (List<FolderSeries> study : chosen.inventory.studies.values()) {
        study.stream()
            .filter(series -> chosen.withoutField.containsKey(series) && series.isKnownEchoPlanar())
            .collect(Collectors.groupingBy(Candidate::run, LinkedHashMap::new, Collectors.toList()))
            .values()
            .forEach(chosen.plan::realignAlone);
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
    lines.addAll(chosen.plan.lines(spelling));
    return lines;
  }

  /** Where each of several studies came from, which the results do not say. */
  public List<String> studyLines() {
    List<String> lines = new ArrayList<>();
    chosen.inventory.studies.forEach(
        (place, study) -> {
          if (chosen.inventory.studies.size() > 1 && !study.isEmpty()) {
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
    return chosen.plan.hasErrors() || chosen.plan.isEmpty() ? Verdict.BAD_INPUT : Verdict.DONE;
  }

  /** Refuses a folder in which there is nothing to do. */
  public void requirePairs() {
    if (chosen.plan.isEmpty()) {
      List<Remark> errors = chosen.plan.remarks.of(Severity.REFUSAL);
      throw InputException.of(
          Refusal.BAD_DATASET,
          folder,
          "no two of its scans are echo-planar, of one study and of opposite phase encoding, and no series has a gradient-echo map.%s%s %s lists each series with the reason, and %s writes a table in which to give their directions.",
          chosen.withoutField.values().stream()
                  .anyMatch(why -> why.remedy().equals(Optional.of(Option.STRUCTURAL)))
              ? Phrase.of(
                  " With %s, fields are inferred from its structural scan.", Option.STRUCTURAL)
              : "",
          errors.isEmpty() ? "" : Phrase.of(" One cannot be used: %s", errors.get(0)),
          Option.DRY_RUN,
          Option.SAVE_PLAN);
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
      ledger.protect(chosen.inventory.unfitFiles);
      Outcome outcome =
          new ResumableWork(files, settings, realigning, outputType)
              .run(chosen.plan, listener, log);
      FolderResult result =
          new FolderResult(
              rows(outcome), outcome, files.root.resolve(FolderFiles.PAGE), realigning, outputType);
      files.finish(result);
      return result;
    }
  }

  private List<FolderRow> rows(@Nullable Outcome outcome) {
    List<FolderRow> rows = new ArrayList<>();
    Map<String, PlanRow> editable = chosen.editableRows();
    for (FolderSeries series : chosen.series()) {
      Remark why = chosen.withoutField.get(series);
      PlanRow cells = Objects.requireNonNull(editable.get(series.name));
      PlannedField field =
          chosen.plan.none.targets.containsKey(series)
              ? chosen.plan.none
              : chosen.plan.fieldFor(series);
      rows.add(
          field != null
              ? row(series, cells, field, outcome)
              : FolderRow.without(cells, series.directionInWords(), Objects.requireNonNull(why)));
    }
    Phrase none = Phrase.of("");
    chosen.inventory.others.forEach(
        (name, why) ->
            rows.add(FolderRow.without(Objects.requireNonNull(editable.get(name)), none, why)));
    for (Remark failure : export.failures) {
      rows.add(FolderRow.without(new PlanRow(nameOf(failure), "", "", ""), none, failure));
    }
    return rows;
  }

  private FolderRow row(
      FolderSeries series, PlanRow cells, PlannedField field, @Nullable Outcome outcome) {
    FolderRow.Status status = FolderRow.Status.PLANNED;
    Spelt reason =
        Phrase.of(
            "%s",
            field.scans.contains(series) ? field.reason : field.targets.getOrDefault(series, ""));
    Remark why = chosen.withoutField.get(series);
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
        cells, status, series.directionInWords(), field.name, output, reason, warnings);
  }

  /** Removes what was converted. */
  @Override
  public void close() {
    export.close();
  }
}
