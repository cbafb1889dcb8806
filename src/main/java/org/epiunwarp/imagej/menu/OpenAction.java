package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import ij.io.OpenDialog;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.Images;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/** Opens a NIfTI file with its slope applied, and keeps its affine and its companions. */
public final class OpenAction extends MenuAction {
  private static final Question FILE =
      new Question(
          Question.Kind.FILE,
          "open",
          "The file",
          "A .nii, .nii.gz or .hdr file.",
          Question.Trait.REQUIRED);

  public OpenAction() {
    super("Open NIfTI...");
    questions.add(FILE);
  }

  @Override
  @Nullable Answers ask() {
    String path = new OpenDialog(title()).getPath();
    return path == null ? null : new Answers().set(FILE, path);
  }

  @Override
  public List<ImagePlus> run(Answers answers, ProgressListener listener) {
    return Collections.singletonList(open(answers.path(FILE), listener));
  }

  static ImagePlus open(Path file, ProgressListener listener) {
    Series series = Images.open(file);
    Metadata metadata = Metadata.beside(file);
    return NewStack.of(series, volume -> volume, listener)
        .image(String.valueOf(file.getFileName()), metadata, series.repetitionTime());
  }
}
