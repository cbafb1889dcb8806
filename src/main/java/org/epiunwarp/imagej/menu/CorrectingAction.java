package org.epiunwarp.imagej.menu;

import ij.IJ;
import ij.io.OpenDialog;
import java.awt.EventQueue;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.ResultWindow;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.progress.Progress;

/** What correcting open images and correcting files share: the job, and how its result is shown. */
abstract class CorrectingAction extends MenuAction {
  final SettingQuestions settings = new SettingQuestions();

  CorrectingAction(String label) {
    super(label);
  }

  /** Runs the job. The caller closes the results. */
  abstract Results correct(Answers answers, Progress listener);

  final CorrectJob job(ReversedRequest request, Answers answers, Path folder) {
    return chosen(new CorrectJob(request, settings.read(answers), folder), answers);
  }

  static CorrectJob chosen(CorrectJob job, Answers answers) {
    return job.overwrite(answers.isOn(Questions.OVERWRITE))
        .combineSeries(answers.isOn(Questions.COMBINE_SERIES))
        .realigning(Questions.realigning(answers))
        .outputType(Questions.outputType(answers))
        .itkWarps(answers.isOn(Questions.ITK_WARPS));
  }

  @Override
  Runnable runByHand(Answers answers, Progress listener) {
    Results results = correct(answers, listener);
    return () -> CompletableFuture.runAsync(() -> present(results), EventQueue::invokeLater).join();
  }

  private static void present(Results results) {
    ResultWindow window = new ResultWindow(results);
    window.addButton("Save All...", () -> save(results, window));
    window.addButton(
        "Open Report",
        () -> {
          results.motionPages().forEach(Browser::open);
          Browser.open(results.folder.resolve(ResultFiles.PAGE));
        });
    window.addButton(
        "Apply to Another Series...",
        () -> MenuPlugIn.runByHand(new ApplyAction(window.showFieldMap()), IJ.recording()));
    window.show();
  }

  private static void save(Results results, ResultWindow window) {
    List<Question> questions = Arrays.asList(Questions.OUTPUT, Questions.OVERWRITE);
    String last = OpenDialog.getLastDirectory();
    File proposed =
        new File(
            last == null ? IJ.getDirectory("home") : last,
            results.stem().replaceAll("[^\\p{L}\\p{N}. -]", "_") + "_unwarped");
    Answers answers =
        Form.ask("Save All", questions, form -> form.enter(Questions.OUTPUT, proposed.getPath()));
    if (answers != null) {
      Path folder = answers.path(Questions.OUTPUT);
      results.saveIn(folder, answers.isOn(Questions.OVERWRITE));
      window.savedIn(folder);
    }
  }
}
