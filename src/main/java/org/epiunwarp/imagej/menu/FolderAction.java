package org.epiunwarp.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.epiunwarp.imagej.dialog.TableDialog;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.job.folder.FolderJob;
import org.epiunwarp.job.folder.FolderResult;
import org.epiunwarp.job.folder.FolderRow;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Severity;

/** Corrects every echo-planar series in a scanner's export. A person sees the plan first. */
public final class FolderAction extends MenuAction {
  private static final String TABLE = "EPI Unwarp Folder";
  private static final Question INPUT =
      Questions.path(
          Question.Kind.FOLDER,
          "input",
          "Scanner's folder",
          "The exported study: DICOM, PAR/REC or NIfTI, nested and unsorted.");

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
        Questions.DRY_RUN);
    questions.addAll(settings.questions());
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    try (FolderJob job = plan(answers, listener)) {
      if (answers.isOn(Questions.DRY_RUN)) {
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
      long planned = count(job.rows(), FolderRow.Status.PLANNED);
      String headline =
          planned == 0
              ? "There is nothing to correct, for these reasons."
              : planned
                  + " of the "
                  + job.rows().size()
                  + " series will be corrected. Nothing is written yet.";
      IJ.showStatus("");
      if (!TableDialog.ask(
              "EPI Unwarp Plan",
              headline,
              table(job.rows()),
              planned == 0 ? "OK" : "Correct",
              "Cancel")
          || planned == 0) {
        throw new CancellationException();
      }
      FolderResult result = correct(job, answers, listener);
      List<String> warnings = result.remarks.texts(Severity.WARNING, Messages.SPELLING);
      return () -> {
        job.studyLines().forEach(line -> Messages.log(title(), line));
        // A field's warnings are in no series' row.
        warnings.forEach(warning -> Messages.log(title(), "Warning: " + warning));
        String summary =
            result.summary()
                + (warnings.isEmpty()
                    ? ", with no warning."
                    : ". Read the warnings in the Log or the report.");
        if (TableDialog.ask(TABLE, summary, table(result.rows), "Open Report", "Close")) {
          Browser.open(result.page);
        }
      };
    }
  }

  private static FolderJob plan(Answers answers, Progress listener) {
    FigureTable.forget();
    Realigning realigning = Questions.realigning(answers);
    FolderJob job =
        new FolderJob(
            answers.path(INPUT),
            answers.path(Questions.OUTPUT),
            answers.isOn(Questions.BY_STRUCTURAL),
            listener.part(0, 0));
    job.overwrite(answers.isOn(Questions.OVERWRITE)).realigning(realigning);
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
