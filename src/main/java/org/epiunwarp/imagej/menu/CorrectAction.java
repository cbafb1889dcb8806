package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.Correction;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.dialog.PairChoice;
import org.epiunwarp.imagej.dialog.PairWatcher;
import org.epiunwarp.imagej.image.ImageCause;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.OpenPair;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.Threads;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Corrects two open images. */
public final class CorrectAction extends MenuAction {
  private static final double SOLVED = 0.85;

  private final SettingQuestions settings = new SettingQuestions();

  public CorrectAction() {
    super("Correct EPI Distortion...");
    questions.addAll(OpenPair.QUESTIONS);
    questions.addAll(settings.questions());
    questions.addAll(OpenPair.SERIES_QUESTIONS);
    questions.add(Questions.ALSO_SAVE);
    questions.add(Questions.ALSO_OVERWRITE);
  }

  @Override
  @Nullable Answers ask() {
    PairChoice.requireTwoImages();
    return Form.ask(
        title(),
        questions,
        form -> {
          PairChoice.preselect(form);
          new PairWatcher(form, questions, settings).start();
        });
  }

  @Override
  public List<ImagePlus> run(Answers answers, ProgressListener listener) {
    return correct(answers, listener).all();
  }

  public Results correct(Answers answers, ProgressListener listener) {
    FigureTable.forget();
    Settings chosen = settings.read(answers);
    OpenPair open = new OpenPair(answers, listener);
    requireMemory(open, chosen);
    ProgressListener solving = new ProgressSpan(listener, 0, SOLVED);
    Path folder = answers.optionalPath(Questions.ALSO_SAVE);
    ScanPair pair;
    Correction correction;
    if (folder == null) {
      solving.progress(0, "Reading");
      pair = new ScanPair(open.request, chosen);
      correction = pair.correct(chosen, solving);
      pair.remarks.addAll(correction.remarks());
    } else {
      CorrectJob.Result saved =
          new CorrectJob(open.request, chosen, folder)
              .overwrite(answers.isOn(Questions.ALSO_OVERWRITE))
              .run(solving);
      pair = saved.pair;
      correction = saved.correction;
    }
    if (!open.first.geometry().isOriented() && !open.first.stack.getCalibration().scaled()) {
      pair.remarks.add(
          ImageCause.NO_CALIBRATION.say(
              "The images have no voxel size, so 1 mm was assumed. Image > Properties sets it."));
    }
    Results results =
        Threads.limitedBy(
            chosen,
            () -> new Results(open, pair, correction, new ProgressSpan(listener, SOLVED, 1)));
    FigureTable.publish(pair, correction);
    return results;
  }

  /** Unlike files, the results are all held at once. */
  private static void requireMemory(OpenPair open, Settings chosen) {
    long voxels = open.first.geometry().voxels();
    long volumes = (long) open.first.volumes() + open.second.volumes();
    Memory.require(
        Memory.toCorrect(voxels, chosen) + volumes * voxels * Float.BYTES,
        "Correcting " + open.first.name() + " and " + open.second.name());
  }
}
