package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.dialog.TableDialog;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.FieldMapImage;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.imagej.view.MotionPlot;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.imagej.view.Windows;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.correct.MapJob;
import org.epiunwarp.job.correct.SingleScanJob;
import org.epiunwarp.job.correct.StructuralJob;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.FieldSource;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.storage.TemporaryFolder;

/** Corrects an open scan by the open images of a gradient-echo map, or by a structural scan. */
public final class SingleScanAction extends MenuAction {
  private static final Question STRUCTURAL =
      new Question(
          Question.Kind.IMAGE,
          "structural",
          "Or a structural scan",
          "A T1- or T2-weighted scan of the same head. Its field is weaker than a measured one.");
  private static final List<Question> MAP = mapImages();

  /** What takes the place of a second scan. */
  static final List<Question> SOURCES =
      Collections.unmodifiableList(
          Stream.concat(MAP.stream(), Stream.of(STRUCTURAL)).collect(Collectors.toList()));

  private final SettingQuestions settings;

  public SingleScanAction() {
    this(new SettingQuestions());
  }

  SingleScanAction(SettingQuestions settings) {
    super("Correct by Map or Structural Scan...");
    this.settings = settings;
    questions.add(Questions.FIRST);
    questions.addAll(SOURCES);
    Collections.addAll(
        questions,
        Questions.OWN_PHASE,
        Questions.OWN_READOUT,
        Questions.SLICES,
        Questions.BVAL,
        Questions.BVEC,
        Questions.REALIGN,
        Questions.KEEP_SLICES,
        Questions.OUTPUT_TYPE,
        Questions.ALSO_SAVE,
        Questions.OVERWRITE);
  }

  /** Two phases and their magnitudes are the most that a map has. */
  private static List<Question> mapImages() {
    List<Question> images = new ArrayList<>();
    images.add(
        new Question(
            Question.Kind.IMAGE, "fieldmap", "Gradient-echo map", "Its phase, or its field."));
    for (int count = 2; count <= 4; count++) {
      images.add(
          new Question(
                  Question.Kind.IMAGE,
                  "fieldmap_" + count,
                  "Map's image " + count,
                  "Its magnitude, or its other phase, in any order.")
              .after(images.get(count - 2)));
    }
    return images;
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    try (TemporaryFolder temporary = new TemporaryFolder()) {
      List<ImagePlus> images = new ArrayList<>();
      correct(answers, folder(answers, temporary), images, listener);
      return images;
    }
  }

  @Override
  Runnable runByHand(Answers answers, Progress listener) {
    // A browser may read the report at any time, so the folder lasts until ImageJ ends.
    Path folder = folder(answers, new TemporaryFolder());
    List<ImagePlus> images = new ArrayList<>();
    Windows windows = new Windows(true);
    Remarks remarks = correct(answers, folder, images, listener);
    List<Map<String, Object>> rows = new ArrayList<>();
    remarks
        .sentences(Messages.SPELLING)
        .forEach(sentence -> rows.add(Collections.singletonMap("remarks", sentence)));
    int warnings = remarks.of(Severity.WARNING).size();
    String headline =
        warnings == 0
            ? "Corrected, with no warning."
            : "Check this result: " + Numbers.count(warnings, "warning") + ".";
    return () -> {
      windows.show(images);
      if (TableDialog.ask(
          "EPI Unwarp Result", dialog -> dialog.show(headline, rows), "Close", "Open Report")) {
        Browser.open(folder.resolve(ResultFiles.PAGE));
      }
    };
  }

  private static Path folder(Answers answers, TemporaryFolder temporary) {
    return answers.isGiven(Questions.ALSO_SAVE)
        ? answers.path(Questions.ALSO_SAVE)
        : temporary.path.resolve("results");
  }

  /** Adds the images to show. */
  private Remarks correct(Answers answers, Path folder, List<ImagePlus> images, Progress listener) {
    if (SOURCES.stream().noneMatch(answers::isGiven)) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "There is nothing to take a field from. Choose a gradient-echo map (%s) or a structural scan (%s).",
              Option.FIELDMAP, Option.STRUCTURAL));
    }
    boolean byMap = Requests.isByMap(answers, Questions.SECOND, MAP.get(0), STRUCTURAL);
    FigureTable.forget();
    ImageSeries series =
        ImageSeries.of(answers.image(Questions.FIRST), Questions.slices(answers), listener);
    Appearance look = series.appearance();
    Scan scan = Requests.withTable(series.scan(), answers).with(Requests.ofFirst(answers));
    List<Scan> sources = new ArrayList<>();
    for (Question source : SOURCES.stream().filter(answers::isGiven).collect(Collectors.toList())) {
      if (answers.image(source).equals(series.image)) {
        throw InputException.of(
            Refusal.BAD_OPTION,
            series.name(),
            "it is chosen twice. Choose the scan to correct, and another image for its field.");
      }
      sources.add(ImageSeries.of(answers.image(source), 0, listener).scan());
    }
    SingleScanJob<?> job =
        byMap
            ? new MapJob(files -> new GradientEchoMap(sources), settings.read(answers), folder)
            : StructuralJob.of(scan, sources.get(0), settings.read(answers), folder);
    Findings found =
        job.correcting(scan, series.remarks(), Questions.realigning(answers))
            .outputType(Questions.outputType(answers))
            .overwrite(answers.isOn(Questions.OVERWRITE))
            .run(listener);

    Field onGrid =
        byMap
            ? FieldSource.at(folder.resolve(ResultFiles.FIELD)).find(Progress.NONE).field
            : found.field;
    Path corrected = folder.resolve(ResultFiles.FIRST);
    images.addAll(MotionPlot.beside(corrected, look.stem));
    images.add(Results.mark(FieldMapImage.of(look.stem + " field map", onGrid, look)));
    ImagePlus result = FileImages.read(corrected, look.stem + " corrected", listener.part(1, 1));
    images.add(Results.mark(look.selectionGivenTo(look.givenTo(result, look), job.points())));
    Messages.log(series.name(), found.remarks);
    return found.remarks;
  }
}
