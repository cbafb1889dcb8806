package org.epiunwarp.format;

import java.nio.file.Path;
import org.epiunwarp.InputException;
import org.epiunwarp.format.nifti.Nifti;
import org.epiunwarp.format.nifti.OtherFormats;
import org.epiunwarp.format.tiff.TiffReader;
import org.epiunwarp.format.tiff.TiffWriter;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;

/** Opens and creates image files of each format. */
public final class Images {
  private Images() {}

  /** Reads and checks the header of a NIfTI or TIFF image, but none of its voxels. */
  public static Series open(Path file) {
    if (!ImageNames.isPair(file) && OtherFormats.isTiff(file)) {
      requireImageJ(file);
      return TiffReader.open(file);
    }
    return Nifti.open(file);
  }

  /** Starts a float32 image: TIFF or NIfTI, gzipped or not, as its name says. */
  public static SeriesWriter create(
      Path file, Geometry geometry, int volumes, double repetitionTime) {
    return create(file, geometry, volumes, repetitionTime, Header.EMPTY);
  }

  /** As {@link #create}, keeping what the format can hold of a source's header. */
  public static SeriesWriter create(
      Path file, Geometry geometry, int volumes, double repetitionTime, Header header) {
    checkOutputName(file);
    return ImageNames.isTiff(file)
        ? TiffWriter.create(file, geometry, volumes, repetitionTime, header)
        : Nifti.create(file, geometry, volumes, repetitionTime, header);
  }

  /** As {@link #create}, for whole numbers. NIfTI stores them as int32. */
  static SeriesWriter createLabels(
      Path file, Geometry geometry, int volumes, double repetitionTime, Header header) {
    checkOutputName(file);
    return ImageNames.isTiff(file)
        ? create(file, geometry, volumes, repetitionTime, header)
        : Nifti.createLabels(file, geometry, volumes, repetitionTime, header);
  }

  /** Starts a NIfTI vector image of shape (X, Y, Z, 1, 3), which takes a volume per component. */
  public static SeriesWriter createVectors(Path file, Geometry geometry) {
    return Nifti.createVectors(file, geometry);
  }

  /** Writes one float32 volume. */
  public static void write(Path file, Geometry geometry, float[] volume) {
    try (SeriesWriter writer = create(file, geometry, 1, 0)) {
      writer.write(volume);
    }
  }

  /** Refuses, before any work is done, a name that {@link #create} would refuse. */
  public static void checkOutputName(Path file) {
    if (ImageNames.isTiff(file)) {
      requireImageJ(file);
    } else if (!ImageNames.endsWith(file, ".nii", ".nii.gz")) {
      throw InputException.of(
          Refusal.BAD_FILE, file, "the name gives no format. End it with .nii.gz, .nii or .tif.");
    }
  }

  private static void requireImageJ(Path file) {
    if (Images.class.getResource("/ij/ImagePlus.class") == null) {
      throw InputException.of(
          Refusal.BAD_FILE,
          file,
          "TIFF needs ImageJ, which was not found. Put its ij.jar beside this program's jar, or use NIfTI.");
    }
  }
}
