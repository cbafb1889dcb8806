package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.job.folder.BatchJob;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.run.Attempt;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.storage.StagedOutput;

/** Corrects every pair in a folder, each into a folder of its own, and lists how each went. */
public final class BatchAction extends MenuAction {
  static final String TABLE = "EPI Unwarp Batch";
  static final String LIST = "batch.csv";

  private static final String DONE = "done";
  private static final String FAILED = "failed";
  private static final String SINGLE = "no partner";

  private static final Question INPUT =
      new Question(
          Question.Kind.FOLDER,
          "input",
          "Scans folder",
          "The folder with the NIfTI or TIFF scans. Its subfolders are searched too.",
          Question.Trait.REQUIRED,
          Question.Trait.REMEMBERED);
  private final SettingQuestions settings = new SettingQuestions();

  public BatchAction() {
    super("Batch Correct Folder...");
    Collections.addAll(
        questions,
        INPUT,
        Questions.WORDS,
        Questions.OUTPUT,
        Questions.OVERWRITE,
        Questions.PHASE,
        Questions.READOUT,
        Questions.REALIGN);
    questions.addAll(settings.questions());
    Collections.addAll(
        questions,
        Questions.SECOND_READOUT,
        Questions.ACQPARAMS,
        Questions.MIRRORED,
        Questions.SLICES,
        Questions.FIRST_VOLUMES,
        Questions.SECOND_VOLUMES,
        Questions.BVAL,
        Questions.BVEC,
        Questions.SECOND_BVAL,
        Questions.SECOND_BVEC,
        Questions.KEEP_SLICES,
        Questions.OUTPUT_TYPE,
        Questions.COMBINE_SERIES,
        Questions.ITK_WARPS);
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    FigureTable.forget();
    Path input = answers.path(INPUT).toAbsolutePath().normalize();
    Path output = answers.path(Questions.OUTPUT).toAbsolutePath().normalize();
    BatchJob job =
        new BatchJob(input, output, answers.text(Questions.WORDS))
            .choosing(pair -> CorrectingAction.chosen(pair, answers));
    List<Map<String, Object>> rows = new ArrayList<>();
    try (StagedOutput list =
        StagedOutput.forFile(
            output.resolve(LIST),
            Collections.emptyList(),
            answers.isOn(Questions.OVERWRITE),
            Collections.emptyList())) {
      Map<PlannedField, Map<String, Object>> figures = new HashMap<>();
      job.run(
              (first, second) -> Requests.forFiles(Arrays.asList(first, second), answers),
              settings.read(answers),
              listener,
              (pair, result) -> figures.put(pair, FigureTable.of(result.pair, result.solution)))
          .forEach(
              (pair, attempt) ->
                  rows.add(row(pair, attempt, figures.getOrDefault(pair, Collections.emptyMap()))));
      job.single().forEach(file -> rows.add(row(file, "", SINGLE)));
      csv(rows).write(list.file(LIST));
      list.commit();
    }
    publish(rows, output);
    return Collections.emptyList();
  }

  private static Map<String, Object> row(Object first, Object second, String status) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("first", first.toString());
    row.put("second", second.toString());
    row.put("status", status);
    row.put("problem", "");
    return row;
  }

  /** A pair's figures, or else what went wrong. */
  private static Map<String, Object> row(
      PlannedField pair, Attempt attempt, Map<String, Object> figures) {
    Map<String, Object> row =
        row(pair.first().name, pair.second().name, attempt.succeeded() ? DONE : FAILED);
    if (!attempt.succeeded()) {
      row.put("problem", attempt.remarks.get(0).spelt(Messages.SPELLING));
    }
    figures.forEach(row::putIfAbsent);
    return row;
  }

  private static Csv csv(List<Map<String, Object>> rows) {
    List<String> columns = FigureTable.columns(rows);
    Csv csv = Csv.commaSeparated().row(columns);
    rows.forEach(row -> csv.row(columns.stream().map(row::get).collect(Collectors.toList())));
    return csv;
  }

  private static void publish(List<Map<String, Object>> rows, Path output) {
    Map<String, Object> counts = new LinkedHashMap<>();
    for (String status : new String[] {DONE, FAILED, SINGLE}) {
      counts.put(status, rows.stream().filter(row -> status.equals(row.get("status"))).count());
    }
    FigureTable.remember(counts);
    long warned = rows.stream().filter(row -> !"".equals(row.getOrDefault("warnings", ""))).count();
    FigureTable.show(TABLE, rows, false);
    Messages.log(
        output.resolve(LIST).toString(),
        counts.get(DONE)
            + " done"
            + (warned == 0 ? "" : " (read the warnings of " + warned + ")")
            + ", "
            + counts.get(FAILED)
            + " failed, "
            + counts.get(SINGLE)
            + " without a partner.");
  }
}
