package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.imagej.view.Windows;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.correct.MapJob;
import org.epiunwarp.job.correct.SingleScanJob;
import org.epiunwarp.job.correct.StructuralJob;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.storage.ImageNames;

/** Corrects files into a results folder, as the command line does. */
public final class FilesAction extends CorrectingAction {
  static final Question FIRST =
      Questions.path(
          Question.Kind.SCAN,
          "first",
          "First scan",
          "A NIfTI, TIFF, DICOM or PAR file, or the folder of a DICOM series or a ParaVision scan.");
  static final Question SECOND =
      new Question(
          Question.Kind.SCAN,
          "second",
          "Second scan",
          "The scan with the opposite phase encoding. None is needed if the first holds both.",
          Question.Trait.REMEMBERED);

  private static final List<Question> SCANS = Questions.scans(FIRST, SECOND, "scan");

  public FilesAction() {
    super("Correct Files...");
    questions.addAll(SCANS);
    Collections.addAll(
        questions,
        Questions.FIELDMAP,
        Questions.STRUCTURAL_FILE,
        Questions.OUTPUT,
        Questions.OVERWRITE,
        Questions.PHASE,
        Questions.READOUT);
    questions.addAll(settings.questions());
    Collections.addAll(
        questions,
        Questions.SECOND_READOUT,
        Questions.ACQPARAMS,
        Questions.MIRRORED,
        Questions.SLICES,
        Questions.FIRST_VOLUMES,
        Questions.SECOND_VOLUMES,
        Questions.REALIGN,
        Questions.KEEP_SLICES,
        Questions.OUTPUT_TYPE,
        Questions.COMBINE_SERIES,
        Questions.ITK_WARPS);
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    if (!isPair(answers)) {
      correctAlone(answers, listener);
      return Collections.emptyList();
    }
    try (Results results = correct(answers, listener)) {
      FigureTable.publish(results.pair, results.solution);
      Messages.log(
          results.pair.scans.get(0).name(),
          "To judge the result, open "
              + results.folder.resolve(ResultFiles.PAGE)
              + " in a browser.");
    }
    return Collections.emptyList();
  }

  @Override
  Results correct(Answers answers, Progress listener) {
    FigureTable.forget();
    Path folder = answers.path(Questions.OUTPUT);
    PairFindings result = job(request(answers), answers, folder).run(listener);
    FigureTable.remember(FigureTable.of(result.pair, result.solution));
    return new Results(
        result,
        folder,
        null,
        scan -> new Appearance(ImageNames.stem(scan.origin.title), scan.series()));
  }

  @Override
  Runnable runByHand(Answers answers, Progress listener) {
    if (isPair(answers)) {
      return super.runByHand(answers, listener);
    }
    correctAlone(answers, listener);
    ImagePlus corrected =
        FileImages.read(
            answers.path(Questions.OUTPUT).resolve(ResultFiles.FIRST),
            ImageNames.stem(answers.path(FIRST)) + " corrected",
            listener.part(1, 1));
    Windows windows = new Windows(true);
    return () -> windows.show(Collections.singletonList(Results.mark(corrected)));
  }

  private static boolean isPair(Answers answers) {
    return !answers.isGiven(Questions.FIELDMAP) && !answers.isGiven(Questions.STRUCTURAL_FILE);
  }

  private void correctAlone(Answers answers, Progress listener) {
    boolean byMap =
        Requests.isByMap(answers, SECOND, Questions.FIELDMAP, Questions.STRUCTURAL_FILE);
    FigureTable.forget();
    Path folder = answers.path(Questions.OUTPUT);
    List<Path> map = Collections.singletonList(answers.path(Questions.FIELDMAP));
    SingleScanJob<?> job =
        byMap
            ? new MapJob(files -> GradientEchoMap.named(map, files), settings.read(answers), folder)
            : StructuralJob.of(
                answers.path(Questions.STRUCTURAL_FILE), settings.read(answers), folder);
    Findings found =
        job.correcting(
                answers.path(FIRST), Requests.ofFirst(answers), Questions.realigning(answers))
            .outputType(Questions.outputType(answers))
            .overwrite(answers.isOn(Questions.OVERWRITE))
            .run(listener);
    String name = answers.path(FIRST).toString();
    Messages.log(name, found.remarks);
    Messages.log(
        name, "To judge the result, open " + folder.resolve(ResultFiles.PAGE) + " in a browser.");
  }

  static ReversedRequest request(Answers answers) {
    return Requests.forFiles(
        SCANS.stream().filter(answers::isGiven).map(answers::path).collect(Collectors.toList()),
        answers);
  }
}
