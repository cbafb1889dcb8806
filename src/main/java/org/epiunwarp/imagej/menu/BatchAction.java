package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;

/** Corrects every pair in a folder, each into a folder of its own, and lists how each went. */
final class BatchAction extends MenuAction {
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
  private static final Question WORDS =
      new Question(
              Question.Kind.TEXT,
              "words",
              "Names differ in",
              "Two files are a pair if their names differ only in such a word: first/second.",
              Question.Trait.REQUIRED,
              Question.Trait.REMEMBERED)
          .byDefault(NamedPairs.USUAL_WORDS)
          .checkedBy(NamedPairs::parse);

  private final SettingQuestions settings = new SettingQuestions();

  BatchAction() {
    super("Batch Correct Folder...");
    Collections.addAll(
        questions,
        INPUT,
        WORDS,
        Questions.OUTPUT,
        Questions.OVERWRITE,
        Questions.PHASE,
        Questions.READOUT);
    questions.addAll(settings.questions());
  }

  @Override
  public List<ImagePlus> run(Answers answers, ProgressListener listener) {
    FigureTable.forget();
    Path input = answers.path(INPUT).toAbsolutePath().normalize();
    Path output = answers.path(Questions.OUTPUT).toAbsolutePath().normalize();
    NamedPairs found = find(input, output, answers.text(WORDS));
    List<Map<String, Object>> rows = new ArrayList<>();
    try (StagedOutput list =
        StagedOutput.forFile(
            output.resolve(LIST),
            Collections.emptyList(),
            answers.isOn(Questions.OVERWRITE),
            Collections.emptyList())) {
      Set<Path> folders = new HashSet<>();
      for (Map.Entry<Path, Path> pair : found.pairs.entrySet()) {
        Path first = input.relativize(pair.getKey());
        Path folder = output.resolve(first).resolveSibling(ImageNames.stem(first));
        // up.nii and up.tif must not share one.
        folder = folders.add(folder) ? folder : output.resolve(first);
        double share = 1.0 / found.pairs.size();
        ProgressListener span =
            new ProgressSpan(listener, rows.size() * share, (rows.size() + 1) * share);
        Map<String, Object> row = row(first, input.relativize(pair.getValue()), DONE);
        correct(pair, folder, answers, span, row);
        rows.add(row);
      }
      found.single.forEach(file -> rows.add(row(input.relativize(file), "", SINGLE)));
      csv(rows).write(list.file(LIST));
      list.commit();
    }
    publish(rows, output);
    return Collections.emptyList();
  }

  private static NamedPairs find(Path input, Path output, String words) {
    if (!Files.isDirectory(input)) {
      throw InputException.of(
          Refusal.BAD_DATASET, input, "this is not a folder. Choose the one that holds the scans.");
    }
    NamedPairs found = new NamedPairs(input, output, words);
    if (found.pairs.isEmpty()) {
      throw InputException.of(
          Refusal.BAD_DATASET,
          input,
          "among its "
              + found.single.size()
              + " NIfTI and TIFF images, no two have names that differ only in "
              + words
              + ". Give the two words with \"words\".");
    }
    return found;
  }

  private static Map<String, Object> row(Object first, Object second, String status) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("first", first.toString());
    row.put("second", second.toString());
    row.put("status", status);
    row.put("problem", "");
    return row;
  }

  /** Adds the pair's figures to its row, or else what went wrong. */
  private void correct(
      Map.Entry<Path, Path> pair,
      Path folder,
      Answers answers,
      ProgressListener listener,
      Map<String, Object> row) {
    try {
      PairRequest request = Requests.forFiles(pair.getKey(), pair.getValue(), answers);
      CorrectJob.Result result =
          new CorrectJob(request, settings.read(answers), folder)
              .overwrite(answers.isOn(Questions.OVERWRITE))
              .run(listener);
      FigureTable.of(result.pair, result.correction).forEach(row::putIfAbsent);
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      row.put("status", FAILED);
      row.put("problem", Messages.of(e));
    }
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
    FigureTable.show(TABLE, rows, false);
    Messages.log(
        output.resolve(LIST).toString(),
        counts.get(DONE)
            + " done, "
            + counts.get(FAILED)
            + " failed, "
            + counts.get(SINGLE)
            + " without a partner.");
  }
}
