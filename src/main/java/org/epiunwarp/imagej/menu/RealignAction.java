package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/** Undoes the motion and the eddy currents of an open series that has no field. */
final class RealignAction extends MenuAction {
  private static final Question SERIES =
      Questions.image(
          "series", "Series", "The fMRI, perfusion or diffusion series. Its distortion is left.");

  RealignAction() {
    super("Realign Series...");
    Collections.addAll(
        questions, SERIES, Questions.KEEP_SLICES, Questions.SERIES_PHASE, Questions.SLICES);
  }

  @Override
  @Nullable Answers ask() {
    ImagePlus active = WindowManager.getCurrentImage();
    return Form.ask(title(), questions, form -> form.select(SERIES, active));
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    ImageSeries series = ImageSeries.of(answers.image(SERIES), Questions.slices(answers), listener);
    if (series.volumes() == 1) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          series.name(),
          "it has one volume, so there is nothing to realign. If it is a plain stack of several, give the slices per volume.");
    }
    return ApplyAction.correct(
        series,
        Findings.none(series.geometry()),
        answers,
        Realigning.of(true, answers.isOn(Questions.KEEP_SLICES)),
        listener);
  }
}
