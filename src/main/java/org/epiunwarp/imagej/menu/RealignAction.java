package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.progress.Progress;
import org.jspecify.annotations.Nullable;

/** Undoes the motion and the eddy currents of an open series that has no field. */
final class RealignAction extends MenuAction {
  private static final Question SERIES =
      Questions.image(
          "series", "Series", "The fMRI, perfusion or diffusion series. Its distortion is left.");

  RealignAction() {
    super("Realign Series...");
    Collections.addAll(
        questions,
        SERIES,
        Questions.KEEP_SLICES,
        Questions.SERIES_PHASE,
        Questions.SLICES,
        Questions.BVAL,
        Questions.BVEC);
  }

  @Override
  @Nullable Answers ask() {
    ImagePlus active = WindowManager.getCurrentImage();
    ImagePlus series =
        OpenImages.all().stream()
            .filter(image -> image.getNFrames() > 1)
            .findFirst()
            .orElse(active);
    return ask(
        questions,
        form -> form.select(SERIES, active != null && active.getNFrames() > 1 ? active : series));
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    ImageSeries series = ImageSeries.of(answers.image(SERIES), Questions.slices(answers), listener);

    return ApplyAction.correct(
        series, null, answers, Realigning.of(true, answers.isOn(Questions.KEEP_SLICES)), listener);
  }
}
