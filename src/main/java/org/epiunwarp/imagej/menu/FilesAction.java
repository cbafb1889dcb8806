package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.pair.PairRequest;

/** Corrects two files into a results folder, as the command line does. */
final class FilesAction extends MenuAction {
  private static final Question FIRST = file("first", "First file", "A NIfTI or TIFF scan.");
  private static final Question SECOND =
      file("second", "Second file", "The scan with the opposite phase encoding.");

  private final SettingQuestions settings = new SettingQuestions();

  FilesAction() {
    super("Correct Files...");
    Collections.addAll(
        questions,
        FIRST,
        SECOND,
        Questions.OUTPUT,
        Questions.OVERWRITE,
        Questions.PHASE,
        Questions.READOUT);
    questions.addAll(settings.questions());
    Collections.addAll(questions, Questions.FIRST_VOLUMES, Questions.SECOND_VOLUMES);
  }

  private static Question file(String key, String label, String help) {
    return new Question(
        Question.Kind.FILE, key, label, help, Question.Trait.REQUIRED, Question.Trait.REMEMBERED);
  }

  @Override
  public List<ImagePlus> run(Answers answers, ProgressListener listener) {
    FigureTable.forget();
    Path folder = answers.path(Questions.OUTPUT);
    PairRequest request = Requests.forFiles(answers.path(FIRST), answers.path(SECOND), answers);
    CorrectJob.Result result =
        new CorrectJob(request, settings.read(answers), folder)
            .overwrite(answers.isOn(Questions.OVERWRITE))
            .run(listener);
    FigureTable.publish(result.pair, result.correction);
    Messages.log(
        result.pair.firstSeries().name(),
        "To judge the result, open " + folder.resolve(ResultFiles.PAGE) + " in a browser.");
    return Collections.emptyList();
  }
}
