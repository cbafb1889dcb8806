package org.epiunwarp.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.epiunwarp.imagej.dialog.PairChoice;
import org.epiunwarp.imagej.dialog.PairWatcher;
import org.epiunwarp.imagej.dialog.ScanChooser;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.OpenPair;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Origin;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.TemporaryFolder;
import org.jspecify.annotations.Nullable;

/** Corrects open images. */
public final class CorrectAction extends CorrectingAction {
  /** A macro may also name the sources that a person chooses in another dialog. */
  private final List<Question> asked;

  public CorrectAction() {
    super("Correct EPI Distortion...");
    questions.addAll(OpenPair.IMAGES);
    questions.addAll(OpenPair.DETAILS);
    questions.addAll(settings.questions());
    Collections.addAll(
        questions,
        Questions.REALIGN,
        Questions.KEEP_SLICES,
        Questions.OUTPUT_TYPE,
        Questions.COMBINE_SERIES,
        Questions.ITK_WARPS,
        Questions.ALSO_SAVE,
        Questions.OVERWRITE);
    asked = new ArrayList<>(questions);
    questions.addAll(SingleScanAction.SOURCES);
  }

  @Override
  @Nullable Answers ask() {
    offerScans(title());
    return ask(
        asked,
        form -> {
          PairChoice.preselect(form);
          new PairWatcher(form, asked, settings).start();
        });
  }

  /** Helps a person to open a pair, unless one is open. */
  static void offerScans(String title) {
    while (OpenImages.all().size() < 2) {
      PairChoice.Start start = PairChoice.askHowToStart(title);
      if (start == PairChoice.Start.GO_ON) {
        return;
      }
      if (start == PairChoice.Start.CANCEL) {
        throw new CancellationException();
      }
      MenuPlugIn.runByHand(
          start == PairChoice.Start.OPEN
              ? new OpenAction(ScanChooser.OPEN_NIFTI)
              : new SampleAction(),
          IJ.recording());
    }
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    return SingleScanAction.SOURCES.stream().anyMatch(answers::isGiven)
        ? new SingleScanAction(settings).run(answers, listener)
        : run(answers, listener, results -> results.all(listener));
  }

  /** Takes what is wanted from the results, and then publishes their remarks and figures. */
  public <T> T run(Answers answers, Progress listener, Function<Results, T> wanted) {
    try (Results results = correct(answers, listener)) {
      T taken = wanted.apply(results);
      FigureTable.publish(results.pair, results.solution);
      return taken;
    }
  }

  /** Even results that are not saved go through a folder, so they are those of every front. */
  @Override
  public Results correct(Answers answers, Progress listener) {
    FigureTable.forget();
    OpenPair open = new OpenPair(answers, listener);
    requireMemory(open, settings.read(answers));
    Map<Origin, Appearance> looks = new HashMap<>();
    open.scans.forEach(scan -> looks.put(scan.scan().origin, scan.appearance()));
    TemporaryFolder temporary = answers.isGiven(Questions.ALSO_SAVE) ? null : new TemporaryFolder();
    try {
      Path folder =
          temporary == null ? answers.path(Questions.ALSO_SAVE) : temporary.path.resolve("results");
      PairFindings result =
          job(open.request, answers, folder).remarks(open.remarks()).run(listener);
      FigureTable.remember(FigureTable.of(result.pair, result.solution));
      return new Results(
          result, folder, temporary, scan -> Objects.requireNonNull(looks.get(scan.origin)));
    } catch (RuntimeException | OutOfMemoryError e) {
      if (temporary != null) {
        temporary.close();
      }
      throw e;
    }
  }

  /** Unlike files, the results are all held at once. */
  private static void requireMemory(OpenPair open, Settings chosen) {
    long voxels = open.first.geometry().voxels();
    long volumes = open.scans.stream().mapToLong(ImageSeries::volumes).sum();
    Memory.require(
        Memory.toCorrect(voxels, chosen) + volumes * voxels * Float.BYTES,
        "Correcting "
            + open.scans.stream().map(ImageSeries::name).collect(Collectors.joining(" and ")));
  }
}
