package org.epiunwarp.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epiunwarp.InputException;
import org.epiunwarp.format.nifti.ByteSource;
import org.epiunwarp.format.nifti.HeaderSlot;
import org.epiunwarp.format.nifti.NiftiHeader;
import org.epiunwarp.format.nifti.NiftiSeries;
import org.epiunwarp.format.nifti.NiftiWriter;
import org.epiunwarp.format.nifti.OtherFormats;
import org.epiunwarp.format.nifti.VoxelType;
import org.epiunwarp.format.tiff.TiffReader;
import org.epiunwarp.format.tiff.TiffWriter;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;

/** Opens and creates image files of each format. */
public final class Images {
  private Images() {}

  /** Reads and checks the header of a NIfTI or TIFF image, but none of its voxels. */
  public static Series open(Path file) {
    boolean dataFile = ImageNames.endsWith(file, ".img", ".img.gz") && Files.exists(file);
    Path headerFile = dataFile ? otherHalf(file, ".hdr") : file;
    byte[] start = ByteSource.start(headerFile, HeaderSlot.VERSION_2_BYTES);
    if (OtherFormats.isTiff(start) && !isGzip(headerFile)) {
      requireImageJ(file);
      return TiffReader.open(headerFile);
    }
    NiftiHeader header = new NiftiHeader(headerFile, start);
    Path data = dataFile ? file : header.holdsData ? headerFile : otherHalf(file, ".img");
    return new NiftiSeries(file.toString(), header, data);
  }

  /** Starts a float32 image: TIFF or NIfTI, gzipped or not, as its name says. */
  public static SeriesWriter create(
      Path file, Geometry geometry, int volumes, double repetitionTime) {
    checkOutputName(file);
    return ImageNames.isTiff(file)
        ? TiffWriter.create(file, geometry, volumes, repetitionTime)
        : NiftiWriter.series(file, geometry, volumes, repetitionTime, VoxelType.FLOAT32);
  }

  /** As {@link #create}, for whole numbers. NIfTI stores them as int32. */
  public static SeriesWriter createLabels(
      Path file, Geometry geometry, int volumes, double repetitionTime) {
    checkOutputName(file);
    return ImageNames.isTiff(file)
        ? create(file, geometry, volumes, repetitionTime)
        : NiftiWriter.series(file, geometry, volumes, repetitionTime, VoxelType.INT32);
  }

  /** Starts a NIfTI vector image of shape (X, Y, Z, 1, 3), which takes a volume per component. */
  public static SeriesWriter createVectors(Path file, Geometry geometry) {
    return NiftiWriter.vectors(file, geometry);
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

  private static Path otherHalf(Path file, String extension) {
    Path other = ImageNames.companion(file, extension, extension + ".gz");
    if (other == null) {
      throw InputException.of(
          Refusal.BAD_FILE,
          file,
          "this is half of a .hdr/.img pair. Put "
              + ImageNames.stem(file)
              + extension
              + " beside it.");
    }
    return other;
  }

  private static boolean isGzip(Path file) {
    try {
      return ByteSource.isGzip(file);
    } catch (IOException e) {
      throw Failures.reading(file, e);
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
