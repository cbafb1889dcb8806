package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import ij.WindowManager;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.image.Appearance;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.Requests;
import org.epiunwarp.imagej.view.FieldMapImage;
import org.epiunwarp.imagej.view.MotionPlot;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.series.PointMap;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.job.source.FieldSource;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.GivenMap;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.PlainStacks;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Values;
import org.epiunwarp.storage.ImageNames;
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
        Questions.VALUES,
        Questions.ROLE,
        Questions.REALIGN,
        Questions.KEEP_SLICES,
        Questions.LABELS,
        Questions.QUANTITATIVE,
        Questions.SERIES_PHASE,
        Questions.SERIES_READOUT,
        Questions.SLICES,
        Questions.BVAL,
        Questions.BVEC);
  }

  @Override
  @Nullable Answers ask() {
    List<ImagePlus> images = OpenImages.all();

    ImagePlus active = WindowManager.getCurrentImage();
    return ask(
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
          form.whenChanged(() -> tellOfValues(form));
          tellOfValues(form);
        });
  }

  private static void tellOfValues(Form form) {
    Answers answers = form.read();
    String note = "";
    if (answers.isGiven(SERIES) && Questions.values(answers) == null) {
      ImagePlus image = answers.image(SERIES);
      Values declared =
          Scan.unlessBroken(
              () ->
                  Values.declaredBy(
                      Metadata.attachedTo(image).sidecar,
                      ImageNames.stem(image.getTitle()),
                      image::getNFrames));
      note = declared == Values.QUANTITY ? "a quantity: it is declared a map" : "signal";
    }
    form.note(Questions.VALUES, note);
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    ImageSeries series = ImageSeries.of(answers.image(SERIES), Questions.slices(answers), listener);
    ImageSeries map = ImageSeries.of(answers.image(FIELD), 0, listener);
    if (series.image.equals(map.image)) {
      throw InputException.of(
          Refusal.BAD_OPTION, map.name(), "it is chosen twice. Choose a series and a field map.");
    }
    return correct(
        series, source(map).find(listener), answers, Questions.realigning(answers), listener);
  }

  /** Gives any plot of the motion, and then the series. Without a field, it is only realigned. */
  static List<ImagePlus> correct(
      ImageSeries series,
      @Nullable Findings given,
      Answers answers,
      Realigning realigning,
      Progress listener) {
    Memory.require(
        (series.volumes() + 4L) * series.geometry().voxels() * Float.BYTES,
        "Correcting " + series.name());
    Appearance look = series.appearance();
    int shownVolume = Math.min(series.image.getT(), series.volumes()) - 1;
    SeriesCorrection correction = prepared(series, given, answers);
    realigning.fit(listener.part(0, realigning.shareOfFit()), correction);
    List<ImagePlus> images = new ArrayList<>();
    // By way of files, the result has the sidecar and the gradients that every front gives it.
    try (TemporaryFolder folder = new TemporaryFolder()) {
      Path file = folder.path.resolve("corrected.nii");
      new SeriesFiles(correction).save(file, listener.part(realigning.shareOfFit(), 1));
      images.addAll(MotionPlot.beside(file, look.stem));
      ImagePlus result =
          FileImages.read(
              file, look.stem + (given == null ? " realigned" : " corrected"), listener.part(1, 1));
      PointMap points = correction.points(shownVolume, correction.scan.geometry());
      images.add(Results.mark(look.selectionGivenTo(look.givenTo(result, look), points)));
    }
    correction.remarks.addAll(series.remarks());
    Messages.log(series.name(), correction.remarks);
    return images;
  }

  static SeriesCorrection prepared(ImageSeries series, @Nullable Findings given, Answers answers) {
    Remarks remarks = new Remarks();
    Scan stack = Requests.withTable(series.scan(), answers).with(Requests.ofSeries(answers));
    Scan scan = PlainStacks.cut(stack, given == null ? null : given.field.geometry, remarks);
    if (given == null && scan.volumes() == 1) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          series.name(),
          "it has one volume, so there is nothing to realign. If it is a plain stack of several, give %s.",
          Option.SLICES);
    }
    SeriesCorrection correction =
        SeriesCorrection.of(given == null ? Findings.none(scan.geometry()) : given, scan);
    correction.remarks.addAll(remarks.all());
    return correction;
  }

  static FieldSource source(ImageSeries map) {
    boolean inVoxels =
        map.name().equals(ResultFiles.DISPLACEMENT)
            || map.image.getCalibration().getValueUnit().equals("voxels");
    return new GivenMap(
        inVoxels ? GivenMap.in("voxels", map.scan()) : map.scan(),
        map.metadata.record,
        () -> anatomy(map));
  }

  /** The pair's combined image shows whether a series has the field's polarity and position. */
  private static float @Nullable [] anatomy(ImageSeries map) {
    float[] anatomy = FieldMapImage.anatomyOf(map.image);
    if (anatomy != null && map.metadata.record != null) {
      return anatomy;
    }
    File file = FileImages.sourceOf(map.image);
    return file == null ? null : GivenMap.anatomyBeside(file.toPath(), map.geometry());
  }
}
