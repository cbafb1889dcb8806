package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import ij.WindowManager;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.image.OpenScan;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.view.FieldMapImage;
import org.epiunwarp.imagej.view.MotionPlot;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.apply.KnownField;
import org.epiunwarp.job.correct.FieldRecord;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.series.RawSeries;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.storage.TemporaryFolder;
import org.jspecify.annotations.Nullable;

/** Corrects an open series with an open field map. */
public final class ApplyAction extends MenuAction {
  static final Question SERIES =
      Questions.image("series", "Series", "The scan or series to correct.");
  static final Question FIELD =
      Questions.image(
          "field", "Field map", "One from Correct EPI Distortion, or any field map in Hz.");

  /** The field map that the dialog starts with. */
  private final @Nullable ImagePlus offered;

  public ApplyAction() {
    this(null);
  }

  ApplyAction(@Nullable ImagePlus offered) {
    super("Apply Field Map...");
    this.offered = offered;
    Collections.addAll(
        questions,
        SERIES,
        FIELD,
        Questions.ROLE,
        Questions.REALIGN,
        Questions.KEEP_SLICES,
        Questions.LABELS,
        Questions.SERIES_PHASE,
        Questions.SERIES_READOUT,
        Questions.SLICES);
  }

  @Override
  @Nullable Answers ask() {
    List<ImagePlus> images = OpenImages.all();

    ImagePlus active = WindowManager.getCurrentImage();
    return Form.ask(
        title(),
        questions,
        form -> {
          for (ImagePlus image : images) {
            if (image.getTitle().matches("(?i).*field.?map.*")) {
              form.select(FIELD, image);
            } else if (!Results.isResult(image)) {
              form.select(SERIES, active == null || Results.isResult(active) ? image : active);
            }
          }
          if (offered != null) {
            // The pair itself is corrected already.
            form.select(SERIES, null);
            form.select(FIELD, offered);
          }
        });
  }

  @Override
  public List<ImagePlus> run(Answers answers, ProgressListener listener) {
    OpenScan series = OpenScan.of(answers.image(SERIES), Questions.slices(answers), listener);
    OpenScan map = OpenScan.of(answers.image(FIELD), 0, listener);
    if (series.image.equals(map.image)) {
      throw InputException.of(
          Refusal.BAD_OPTION, map.name(), "it is chosen twice. Choose a series and a field map.");
    }
    Realigning realigning = Questions.realigning(answers);
    Memory.require(
        (series.volumes() + 4L) * series.geometry().voxels() * Float.BYTES,
        "Correcting " + series.name());
    Appearance look = series.appearance();
    Sidecar sidecar = series.metadata.sidecar;
    SeriesCorrection correction =
        withAnatomy(field(map), map)
            .correction(
                new RawSeries(series, sidecar, series.metadata.gradients(series), look.stem),
                Requests.facts(answers, sidecar, series.geometry()));
    SeriesCorrection.realign(
        realigning, new ProgressSpan(listener, 0, realigning.shareOfFit()), correction);
    List<ImagePlus> images = new ArrayList<>();
    // By way of files, the result has the sidecar and the gradients that every front gives it.
    try (TemporaryFolder folder = new TemporaryFolder()) {
      Path file = folder.path.resolve("corrected.nii");
      correction.save(file, new ProgressSpan(listener, realigning.shareOfFit(), 1));
      images.addAll(MotionPlot.beside(file, look.stem));
      images.add(
          Results.mark(
              look.givenTo(
                  FileImages.read(file, look.stem + " corrected", new ProgressSpan(listener, 1, 1)),
                  look)));
    }
    correction.remarks.addAll(series.remarks());
    Messages.log(series.name(), correction.remarks);
    return images;
  }

  /** The pair's combined image shows whether a series has the field's polarity and position. */
  private static KnownField withAnatomy(KnownField field, OpenScan map) {
    float[] anatomy = FieldMapImage.anatomyOf(map.image);
    if (anatomy != null && map.metadata.record != null) {
      return field.withAnatomy(anatomy);
    }
    File file = FileImages.sourceOf(map.image);
    return file != null && file.getName().equals(ResultFiles.FIELD)
        ? field.withAnatomy(file.toPath().resolveSibling(ResultFiles.COMBINED))
        : field;
  }

  private static KnownField field(OpenScan map) {
    if (map.volumes() != 1) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          map.name(),
          "it has "
              + map.volumes()
              + " volumes, and a field map has one. Check which image is which.");
    }
    float[] values = map.firstVolume();
    FieldRecord record = map.metadata.record;
    if (record != null) {
      double toVoxels = record.acquisition.hasReadouts() ? record.acquisition.voxelsPerHz() : 1;
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) (values[i] * toVoxels);
      }
      return KnownField.ofPair(map.name(), map.geometry(), values, record);
    }
    String units = map.metadata.sidecar.text("Units");
    if (map.name().equals(ResultFiles.DISPLACEMENT)
        || map.image.getCalibration().getValueUnit().equals("voxels")) {
      units = "voxels";
    }
    if (units != null && !units.equalsIgnoreCase("Hz")) {
      throw InputException.of(
          Refusal.BAD_FIELD,
          map.name(),
          "it is in "
              + units
              + ". Give a field map in Hz, or one as Correct EPI Distortion made it.");
    }
    return KnownField.inHz(map.name(), map.geometry(), values);
  }
}
