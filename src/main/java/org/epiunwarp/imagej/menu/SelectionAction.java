package org.epiunwarp.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Roi;
import ij.macro.Interpreter;
import ij.plugin.frame.RoiManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.image.Selections;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.job.series.PointMap;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Moves a selection, or the ROI Manager's, from a distorted image to its corrected one or back. */
public final class SelectionAction extends MenuAction {
  private static final String TO_CORRECTED = "corrected";

  private static final Question DISTORTED =
      Questions.image("distorted", "Distorted image", "The scan as it was taken.");
  private static final Question CORRECTED =
      Questions.image("corrected", "Corrected image", "What was made of it.");
  private static final Question TO =
      new Question(
              Question.Kind.CHOICE,
              "to",
              "Move to",
              "The image that gets the selection of the other.")
          .offering(TO_CORRECTED, "distorted")
          .checkedBy(SelectionAction::checkWay);
  private static final Question MANAGER =
      new Question(
          Question.Kind.FLAG,
          "manager",
          "The ROI Manager's set",
          "Move its selected regions, or all if none is. The moved ones are added, and selected.");
  private static final Question FIELD =
      new Question(
          Question.Kind.IMAGE,
          "field",
          "Field map",
          "Only for a corrected image that was opened from a file. One that was just made knows its field.");

  public SelectionAction() {
    super("Move Selection...");
    Collections.addAll(
        questions,
        DISTORTED,
        CORRECTED,
        TO,
        MANAGER,
        FIELD,
        Questions.ROLE,
        Questions.SERIES_PHASE,
        Questions.SERIES_READOUT);
  }

  private static void checkWay(String text) {
    if (!text.matches("corrected|distorted")) {
      throw new InputException(
          Refusal.BAD_OPTION.say("to must be corrected or distorted, not \"%s\".", text));
    }
  }

  @Override
  @Nullable Answers ask() {
    List<ImagePlus> images = OpenImages.all();
    ImagePlus active = WindowManager.getCurrentImage();
    return ask(
        questions,
        form -> {
          boolean taken = false;
          for (ImagePlus source : images) {
            for (ImagePlus result : images) {
              if (!taken
                  && result
                      .getTitle()
                      .startsWith(ImageNames.stem(source.getTitle()) + " corrected")) {
                form.select(DISTORTED, source);
                form.select(CORRECTED, result);
                form.enter(
                    TO,
                    result.equals(active) && result.getRoi() != null ? "distorted" : TO_CORRECTED);
                taken = source.equals(active) || result.equals(active);
              }
            }
          }
        });
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    runByHand(answers, listener).run();
    return Collections.emptyList();
  }

  /** What changes is left for last, since ImageJ records it, and those lines must follow ours. */
  @Override
  Runnable runByHand(Answers answers, Progress listener) {
    boolean toCorrected = answers.text(TO).equals(TO_CORRECTED);
    ImagePlus from = answers.image(toCorrected ? DISTORTED : CORRECTED);
    ImagePlus to = answers.image(toCorrected ? CORRECTED : DISTORTED);
    PointMap points = points(answers, listener);
    Selections selections = new Selections(points, toCorrected);
    int slices = (toCorrected ? points.distorted : points.corrected).size(2);
    List<Roi> sources = sources(answers, from);
    List<Selections.Moved> moved = new ArrayList<>();
    for (Roi source : sources) {
      int plane = source.getZPosition() > 0 ? source.getZPosition() : source.getPosition();
      moved.add(
          selections.move(
              source,
              ((plane > 0 && answers.isOn(MANAGER) ? plane : from.getCurrentSlice()) - 1) % slices
                  + 1));
    }

    if (moved.stream().anyMatch(Selections.Moved::straddles)) {
      Messages.log(
          title(),
          "Warning: Parts of a selection belong more than a slice from the one that it was put in. For such a region, make a mask and apply the field map to it as labels.");
    }
    return () -> {
      // The manager shows what is selected on the active image.
      if (to.getWindow() != null) {
        IJ.selectWindow(to.getID());
      }
      if (answers.isOn(MANAGER)) {
        addToManager(sources, moved, to, answers.text(TO));
      } else {
        moved.get(0).setOn(to);
      }
    };
  }

  private static PointMap points(Answers answers, Progress listener) {
    ImageSeries distorted = ImageSeries.of(answers.image(DISTORTED), 0, listener);
    ImageSeries corrected = ImageSeries.of(answers.image(CORRECTED), 0, listener);
    if (distorted.image.equals(corrected.image) || distorted.isDicom()) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          distorted.name(),
          distorted.isDicom()
              ? "its window does not show the slices as they were corrected. Open it with Plugins > EPI Unwarp > Open and Save > Open DICOM, and select there."
              : "it is chosen twice. Choose a scan, and the corrected image that was made of it.");
    }
    PointMap points =
        answers.isGiven(FIELD)
            ? ApplyAction.prepared(
                    distorted,
                    ApplyAction.source(ImageSeries.of(answers.image(FIELD), 0, listener))
                        .find(listener),
                    answers)
                .points(0, corrected.geometry())
            : Selections.of(corrected.image);
    if (points == null) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          corrected.name(),
          "it does not know its field. Choose the field map that it was corrected with.");
    }
    if (!hasPlanesOf(points.distorted, distorted) || !hasPlanesOf(points.corrected, corrected)) {
      throw InputException.of(
          Refusal.GRIDS_DIFFER,
          corrected.name(),
          "it was not made of %s, or one of them has changed its size since. Choose a scan, and the corrected image that was made of it.",
          distorted.name());
    }
    return points;
  }

  private static boolean hasPlanesOf(Geometry grid, ImageSeries image) {
    return grid.size(0) == image.geometry().size(0)
        && grid.size(1) == image.geometry().size(1)
        && image.geometry().size(2) % grid.size(2) == 0;
  }

  private static List<Roi> sources(Answers answers, ImagePlus from) {
    RoiManager manager = answers.isOn(MANAGER) ? manager() : null;
    Roi[] sources =
        manager != null
            ? manager.getSelectedRoisAsArray()
            : new Roi[] {answers.isOn(MANAGER) ? null : from.getRoi()};
    if (sources.length == 0 || sources[0] == null) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          answers.isOn(MANAGER) ? "The ROI Manager" : OpenImages.reference(from),
          "it has no selection to move. Make one first.");
    }
    return Arrays.asList(sources);
  }

  /** A macro in batch mode has one of its own. */
  private static @Nullable RoiManager manager() {
    RoiManager shown = RoiManager.getInstance();
    return shown != null ? shown : Interpreter.getBatchModeRoiManager();
  }

  private static void addToManager(
      List<Roi> sources, List<Selections.Moved> moved, ImagePlus to, String suffix) {
    RoiManager manager = Objects.requireNonNull(manager());
    int before = manager.getCount();
    for (int n = 0; n < moved.size(); n++) {
      Roi source = sources.get(n);
      Roi copy = moved.get(n).selection;
      copy.setName(
          String.valueOf(source.getName()).replaceFirst(" (corrected|distorted)$", "")
              + " "
              + suffix);
      if (to.isHyperStack()) {
        copy.setPosition(0, moved.get(n).slice, source.getTPosition());
      } else {
        copy.setPosition(moved.get(n).slice);
      }
      manager.add((ImagePlus) null, copy, -1);
    }
    manager.setSelectedIndexes(IntStream.range(before, manager.getCount()).toArray());
  }
}
