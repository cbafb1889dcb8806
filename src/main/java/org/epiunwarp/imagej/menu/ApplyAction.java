package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.image.OpenScan;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.apply.KnownField;
import org.epiunwarp.job.apply.Role;
import org.epiunwarp.job.apply.SeriesFacts;
import org.epiunwarp.job.correct.FieldRecord;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.series.RawSeries;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.VolumeStream;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/** Corrects an open series with an open field map. */
public final class ApplyAction extends MenuAction {
  static final Question SERIES =
      Questions.image("series", "Series", "The scan or series to correct.");
  static final Question FIELD =
      Questions.image(
          "field", "Field map", "One from Correct EPI Distortion, or any field map in Hz.");
  static final Question LABELS =
      new Question(
          Question.Kind.FLAG,
          "labels",
          "Mask or labels",
          "Move the values without mixing or scaling them.");

  public ApplyAction() {
    super("Apply Field Map...");
    Collections.addAll(
        questions,
        SERIES,
        FIELD,
        Questions.ROLE,
        LABELS,
        Questions.SERIES_PHASE,
        Questions.SERIES_READOUT,
        Questions.SLICES);
  }

  @Override
  @Nullable Answers ask() {
    List<ImagePlus> images = OpenImages.all();
    if (images.size() < 2) {
      throw new InputException(
          Refusal.BAD_IMAGE.say(
              "Open a series and a field map first. Correct EPI Distortion makes a field map."));
    }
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
        });
  }

  @Override
  public List<ImagePlus> run(Answers answers, ProgressListener listener) {
    OpenScan series = new OpenScan(answers.image(SERIES), Questions.slices(answers), listener);
    OpenScan map = new OpenScan(answers.image(FIELD), 0, listener);
    if (series.image.equals(map.image)) {
      throw InputException.of(
          Refusal.BAD_OPTION, map.name(), "it is chosen twice. Choose a series and a field map.");
    }
    String role = answers.given(Questions.ROLE);
    String phase = answers.given(Questions.SERIES_PHASE);
    Sidecar sidecar = series.metadata.sidecar;
    String direction = phase == null ? null : Requests.direction(phase, sidecar, series.geometry());
    SeriesFacts facts =
        new SeriesFacts()
            .as(role == null ? null : Role.parse(role))
            .phaseEncoding(direction)
            .readout(answers.number(Questions.SERIES_READOUT))
            .labels(answers.isOn(LABELS));

    Memory.require(
        VolumeStream.bytesNeeded(series.geometry().voxels())
            + (long) series.volumes() * series.geometry().voxels() * Float.BYTES,
        "Correcting " + series.name());
    Sidecar stated =
        phase != null && direction == null ? Requests.alongAxis(sidecar, phase) : sidecar;
    NewStack corrected = new NewStack(series.geometry());
    SeriesCorrection correction =
        field(map)
            .correction(
                new RawSeries(series, sidecar, GradientTable.NONE, series.stem()),
                facts.sidecar(stated));
    correction.write(corrected, listener);
    Messages.log(series.name(), correction.remarks);
    return Collections.singletonList(
        Results.mark(
            corrected.imageLike(series.stem() + " corrected", series.metadata, series, series)));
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
