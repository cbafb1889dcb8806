package org.epiunwarp.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.io.OpenDialog;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/** Saves an image as NIfTI, with the affine and the companions that it came with. */
public final class SaveAction extends MenuAction {
  private static final Question IMAGE =
      new Question(
          Question.Kind.IMAGE, "image", "Image", "The image to save. By default, the active one.");
  private static final Question FILE =
      new Question(
          Question.Kind.NEW_FILE,
          "save",
          "File",
          "A name that ends in .nii.gz or .nii.",
          Question.Trait.REQUIRED);

  public SaveAction() {
    super("Save as NIfTI...");
    Collections.addAll(questions, IMAGE, FILE, Questions.OVERWRITE, Questions.SLICES);
  }

  @Override
  @Nullable Answers ask() {
    ImagePlus image = active();
    String folder = OpenDialog.getLastDirectory();
    String name = ImageNames.stem(image.getTitle()) + ".nii.gz";
    return ask(
        questions,
        form -> {
          form.select(IMAGE, image);
          form.enter(
              FILE, new File(folder == null ? IJ.getDirectory("home") : folder, name).getPath());
        });
  }

  private static ImagePlus active() {
    ImagePlus image = WindowManager.getCurrentImage();
    if (image == null) {
      throw new InputException(
          Refusal.BAD_IMAGE.say("No image is open. Open the one to save first."));
    }
    return image;
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    ImagePlus image = answers.has(IMAGE) ? answers.image(IMAGE) : active();
    ImageSeries scan = ImageSeries.of(image, Questions.slices(answers), listener);
    Path file = answers.path(FILE);
    Images.checkOutputName(file);
    String stem = ImageNames.stem(file);
    List<String> companions = Arrays.asList(stem + ".json", stem + ".bval", stem + ".bvec");
    try (StagedOutput output =
        StagedOutput.forFile(
            file, companions, answers.isOn(Questions.OVERWRITE), Collections.emptyList())) {
      write(scan, output.file(String.valueOf(file.getFileName())), listener);
      scan.metadata.writeBeside(output.file(String.valueOf(file.getFileName())));
      output.commit();
    }
    Geometry earlier = Metadata.geometryOf(image);
    if (earlier != null && earlier.isOriented() && !scan.geometry().isOriented()) {
      Messages.log(
          scan.name(),
          "Warning: Its size or voxel size has changed since it was opened, so it was saved"
              + " without its place in the scanner.");
    }
    return Collections.emptyList();
  }

  private static void write(Series series, Path file, Progress listener) {
    try (SeriesWriter writer =
        Images.create(
            file, series.geometry(), series.volumes(), series.repetitionTime(), series.header())) {
      int[] done = {0};
      series.forEach(
          volume -> {
            listener.progress((double) done[0]++ / series.volumes(), "Writing");
            writer.write(volume);
          });
    }
  }
}
