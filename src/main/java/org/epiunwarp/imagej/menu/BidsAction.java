package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.job.bids.BidsJob;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;

/**
 * Corrects a BIDS dataset, and sums up its subjects. It has a Command, and no place in the menu.
 */
public final class BidsAction extends MenuAction {
  private static final Question INPUT =
      Questions.path(Question.Kind.FOLDER, "input", "Dataset", "The raw BIDS dataset.");
  private static final Question SUBJECTS =
      new Question(
          Question.Kind.TEXT,
          "participant_label",
          "Subjects",
          "With commas between them. By default, all.");

  private final SettingQuestions settings = new SettingQuestions();

  public BidsAction() {
    super("Correct BIDS Dataset...");
    Collections.addAll(
        questions,
        INPUT,
        Questions.OUTPUT,
        SUBJECTS,
        Questions.OVERWRITE,
        Questions.BY_STRUCTURAL,
        Questions.REALIGN,
        Questions.KEEP_SLICES,
        Questions.OUTPUT_TYPE,
        Questions.DRY_RUN);
    questions.addAll(settings.questions());
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    String labels = answers.given(SUBJECTS);
    Consumer<String> log = line -> Messages.log("BIDS", line);
    BidsJob job =
        new BidsJob(
                answers.path(INPUT),
                answers.path(Questions.OUTPUT),
                labels == null ? Collections.emptyList() : Arrays.asList(labels.split("[\\s,]+")),
                log,
                log)
            .outputType(Questions.outputType(answers))
            .overwrite(answers.isOn(Questions.OVERWRITE))
            .structural(answers.isOn(Questions.BY_STRUCTURAL));
    Verdict verdict =
        answers.isOn(Questions.DRY_RUN)
            ? job.dryRun(Questions.realigning(answers))
            : job.participants(
                settings.read(answers), Questions.realigning(answers), listener, line -> {});
    if (verdict != Verdict.DONE) {
      throw InputException.of(
          Refusal.BAD_DATASET,
          answers.path(INPUT),
          "not all of it could be corrected. The Log says why.");
    }
    if (labels == null && !answers.isOn(Questions.DRY_RUN)) {
      job.group();
    }
    return Collections.emptyList();
  }
}
