package org.epiunwarp.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.dialog.TableDialog;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.imagej.view.StatusBar;
import org.epiunwarp.imagej.view.Windows;
import org.epiunwarp.job.folder.FolderJob;
import org.epiunwarp.job.folder.FolderResult;
import org.epiunwarp.job.folder.FolderRow;
import org.epiunwarp.job.folder.PlanFile;
import org.epiunwarp.job.folder.PlanRow;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Severity;

/** Corrects every echo-planar series in a scanner's export. A person sees the plan first. */
public final class FolderAction extends MenuAction {
  private static final String TABLE = "EPI Unwarp Folder";
  private static final Question INPUT =
      Questions.path(
          Question.Kind.FOLDER,
          "input",
          "Scanner's folder",
          "The exported study: DICOM, PAR/REC, ParaVision or NIfTI, nested and unsorted.");

  private final SettingQuestions settings = new SettingQuestions();

  public FolderAction() {
    super("Correct Scanner Folder...");
    Collections.addAll(
        questions,
        INPUT,
        Questions.OUTPUT,
        Questions.OVERWRITE,
        Questions.BY_STRUCTURAL,
        Questions.REALIGN,
        Questions.KEEP_SLICES,
        Questions.OUTPUT_TYPE,
        Questions.DRY_RUN,
        Questions.PLAN,
        Questions.SAVE_PLAN);
    questions.addAll(settings.questions());
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    try (FolderJob job = plan(answers, listener)) {
      if (answers.isGiven(Questions.SAVE_PLAN)) {
        PlanFile.write(
            answers.path(Questions.SAVE_PLAN), job.rows(), answers.isOn(Questions.OVERWRITE));
        Messages.log(
            title(),
            "Nothing was corrected. The plan is in " + answers.path(Questions.SAVE_PLAN) + ".");
      } else if (answers.isOn(Questions.DRY_RUN)) {
        job.lines(Messages.SPELLING).forEach(line -> Messages.log("plan", line));
        FigureTable.show(TABLE, table(job.rows()), false);
      } else {
        FolderResult result = correct(job, answers, listener);
        FigureTable.show(TABLE, table(result.rows), false);
        job.studyLines().forEach(line -> Messages.log(title(), line));
        Messages.log(title(), result.remarks);
        Messages.log(title(), result.summary() + ". See " + result.page + ".");
      }
    }
    return Collections.emptyList();
  }

  @Override
  Runnable runByHand(Answers answers, Progress listener) {
    if (answers.isOn(Questions.DRY_RUN)) {
      return super.runByHand(answers, listener);
    }
    try (FolderJob job = plan(answers, listener)) {
      IJ.showStatus("");
      PlanEditor editor = new PlanEditor(job, answers.isGiven(Questions.PLAN));
      if (!editor.ask()) {
        throw new CancellationException();
      }
      Path out = answers.path(Questions.OUTPUT);
      FolderResult result = correct(job, answers, listener);
      // A recorded macro needs the edits too.
      editor.keepEditsIn(out).ifPresent(file -> answers.set(Questions.PLAN, file.toString()));
      List<String> studies = job.studyLines();
      return () -> {
        studies.forEach(line -> Messages.log(title(), line));
        showOutcomes(result, out);
      };
    }
  }

  private static void showOutcomes(FolderResult result, Path out) {
    List<FolderRow> rows = result.rows;
    int warnings = result.remarks.of(Severity.WARNING).size();
    String summary =
        result.summary()
            + (warnings == 0
                ? ", with no warning."
                : ". Read the " + Numbers.count(warnings, "warning") + ".");
    List<Map<String, Object>> table = table(rows);
    // Those of a field, or of the folder, are in no series' row.
    for (Remark warning : result.remarks.of(Severity.WARNING)) {
      Remark words = warning.withoutSubject();
      if (rows.stream()
          .noneMatch(
              row ->
                  row.reason.equals(words)
                      || row.warnings.stream()
                          .map(Remark::withoutSubject)
                          .anyMatch(words::equals))) {
        Map<String, Object> cells = new LinkedHashMap<>();
        table.get(0).keySet().forEach(column -> cells.put(column, ""));
        cells.put("series", warning.subject().map(Phrase::toString).orElse(""));
        cells.put("warnings", words.spelt(Messages.SPELLING));
        table.add(cells);
      }
    }
    IntPredicate hasResult = row -> row < rows.size() && !rows.get(row).output.isEmpty();
    TableDialog.ask(
        TABLE,
        dialog -> {
          dialog.show(summary, table);
          dialog.addRowButton(
              "Open Result", hasResult, row -> open(out.resolve(rows.get(row).output)));
          dialog.addRowButton(
              "Open Its Page",
              hasResult,
              row -> Browser.open(rows.get(row).pageIn(out).orElse(result.page)));
          dialog.addButton("Open Report", () -> Browser.open(result.page));
        },
        "Close");
  }

  private static void open(Path result) {
    Windows windows = new Windows(true);
    windows.show(
        Collections.singletonList(
            Results.mark(StatusBar.following(listener -> FileImages.open(result, listener)))));
  }

  private static FolderJob plan(Answers answers, Progress listener) {
    FigureTable.forget();
    Realigning realigning = Questions.realigning(answers);
    Path table = answers.optionalPath(Questions.PLAN);
    List<PlanRow> edited = table == null ? null : PlanFile.read(table);
    FolderJob job =
        new FolderJob(
            answers.path(INPUT),
            answers.path(Questions.OUTPUT),
            answers.isOn(Questions.BY_STRUCTURAL),
            listener.part(0, 0));
    job.overwrite(answers.isOn(Questions.OVERWRITE))
        .realigning(realigning)
        .outputType(Questions.outputType(answers));
    try {
      if (edited != null) {
        job.following(edited);
      }
    } catch (InputException refused) {
      job.close();
      throw refused;
    }
    remember(job.rows());
    return job;
  }

  private FolderResult correct(FolderJob job, Answers answers, Progress listener) {
    FigureTable.forget();
    FolderResult result = job.run(settings.read(answers), listener, line -> {});
    remember(result.rows);
    return result;
  }

  private static void remember(List<FolderRow> rows) {
    Map<String, Object> counts = new LinkedHashMap<>();
    for (FolderRow.Status status : FolderRow.Status.values()) {
      counts.put(status.toString(), count(rows, status));
    }
    FigureTable.remember(counts);
  }

  private static long count(List<FolderRow> rows, FolderRow.Status status) {
    return rows.stream().filter(row -> row.status == status).count();
  }

  private static List<Map<String, Object>> table(List<FolderRow> rows) {
    List<Map<String, Object>> table = new ArrayList<>();
    for (FolderRow row : rows) {
      Map<String, Object> cells = new LinkedHashMap<>();
      cells.put("series", row.series);
      cells.put("status", row.status.toString());
      cells.put("direction", row.direction.spelt(Messages.SPELLING));
      cells.put("field", row.field);
      cells.put("reason", row.reason.spelt(Messages.SPELLING));
      cells.put(
          "warnings",
          row.warnings.stream()
              .map(warning -> warning.spelt(Messages.SPELLING))
              .collect(Collectors.joining(" ")));
      table.add(cells);
    }
    return table;
  }
}
