package org.epiunwarp.imagej;

import ij.ImagePlus;
import ij.io.OpenDialog;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/** Opens a NIfTI file with its slope applied, and keeps its affine and its companions. */
final class OpenEntry extends Entry {
  private static final Field FILE =
      new Field(
          Field.Kind.FILE,
          "open",
          "The file",
          "A .nii, .nii.gz or .hdr file.",
          Field.Trait.REQUIRED);

  OpenEntry() {
    super("Open NIfTI...");
    fields.add(FILE);
  }

  @Override
  @Nullable Options ask() {
    String path = new OpenDialog(title()).getPath();
    return path == null ? null : new Options().set(FILE, path);
  }

  @Override
  List<ImagePlus> run(Options options, ProgressListener listener) {
    return Collections.singletonList(open(options.path(FILE), listener));
  }

  static ImagePlus open(Path file, ProgressListener listener) {
    Series series = Images.open(file);
    Metadata metadata = Metadata.beside(file);
    return NewStack.of(series, volume -> volume, listener)
        .image(String.valueOf(file.getFileName()), metadata, series.repetitionTime());
  }
}
