package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.imagej.dialog.ScanChooser;
import org.epiunwarp.imagej.image.FileImages;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remarks;
import org.jspecify.annotations.Nullable;

/** Opens scans with their slopes applied, and keeps their affines and their companions. */
public final class OpenAction extends MenuAction {
  private static final Question FILES =
      new Question(
          Question.Kind.SCAN,
          "open",
          "The file",
          "A NIfTI, DICOM or PAR file, a 2dseq, or the folder of a DICOM series or a ParaVision scan; or several on a line each.",
          Question.Trait.REQUIRED);

  /** The menu lists it under each format's name, so that each can be found. */
  public OpenAction(String label) {
    super(label);
    questions.add(FILES);
  }

  @Override
  @Nullable Answers ask() {
    List<File> files = ScanChooser.ask("Open Scans");
    return files.isEmpty()
        ? null
        : new Answers()
            .set(FILES, files.stream().map(File::getPath).collect(Collectors.joining("\n")));
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    List<Path> paths =
        Stream.of(answers.text(FILES).split("\n", -1))
            .map(line -> new Answers().set(FILES, line).path(FILES))
            .collect(Collectors.toList());
    List<ImagePlus> images = FileImages.open(paths, listener);
    Remarks remarks = new Remarks();
    images.forEach(image -> remarks.addAll(Metadata.attachedTo(image).remarks));
    Messages.log(title(), remarks);
    return images;
  }
}
