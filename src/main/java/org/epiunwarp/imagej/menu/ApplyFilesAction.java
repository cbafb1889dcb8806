package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.view.MotionPlot;
import org.epiunwarp.job.apply.ApplyJob;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.storage.ImageNames;

/** Corrects a series on disk with a known field, as the command line does. */
public final class ApplyFilesAction extends MenuAction {
  private static final Question SERIES =
      Questions.path(
          Question.Kind.SCAN, "series", "Series", "The file of the scan or series to correct.");

  private static final Question SAVE =
      Questions.path(
          Question.Kind.NEW_FILE, "output", "Result", "A name that ends in .nii.gz, .nii or .tif.");

  public ApplyFilesAction() {
    super("Apply to Files...");
    Collections.addAll(
        questions,
        SERIES,
        Questions.FIELD_FILE,
        SAVE,
        Questions.OVERWRITE,
        Questions.VALUES,
        Questions.ROLE,
        Questions.REALIGN,
        Questions.KEEP_SLICES,
        Questions.OUTPUT_TYPE,
        Questions.MOTION_FROM,
        Questions.LABELS,
        Questions.QUANTITATIVE,
        Questions.SLICES,
        Questions.SERIES_PHASE,
        Questions.SERIES_READOUT);
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    Path file = answers.path(SERIES);
    Path result = answers.path(SAVE);

    SeriesCorrection done =
        new ApplyJob(
                file,
                answers.optionalPath(Questions.FIELD_FILE),
                result,
                Requests.ofSeries(answers))
            .overwrite(answers.isOn(Questions.OVERWRITE))
            .realigning(Questions.realigning(answers))
            .outputType(Questions.outputType(answers))
            .motionFrom(answers.optionalPath(Questions.MOTION_FROM))
            .run(listener);
    Messages.log(file.toString(), done.remarks);
    Messages.log(file.toString(), "The result is " + result + ".");
    return MotionPlot.beside(result, ImageNames.stem(file));
  }
}
