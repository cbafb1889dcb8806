package org.epiunwarp.format.nifti;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;

/** Reads NIfTI-1, NIfTI-2 and Analyze, and writes NIfTI-1, gzipped if the name says so. */
public final class Nifti {
  private Nifti() {}

  /** Reads and checks the header, but none of the voxels. Either half of a pair will do. */
  public static Series open(Path file) {
    boolean dataFile = ImageNames.endsWith(file, ".img", ".img.gz") && Files.exists(file);
    Path headerFile = dataFile ? otherHalf(file, ".hdr") : file;
    NiftiHeader header =
        new NiftiHeader(headerFile, ByteSource.start(headerFile, HeaderSlot.VERSION_2_BYTES));
    Path data = dataFile ? file : header.holdsData ? headerFile : otherHalf(file, ".img");
    return new NiftiSeries(file.toString(), header, data);
  }

  /** Starts an image of float32. */
  public static SeriesWriter create(
      Path file, Geometry geometry, int volumes, double repetitionTime, Header header) {
    return NiftiWriter.series(
        file, geometry, volumes, repetitionTime, header, VoxelType.FLOAT32, 1);
  }

  /** Starts an image of int32. */
  public static SeriesWriter createLabels(
      Path file, Geometry geometry, int volumes, double repetitionTime, Header header) {
    return NiftiWriter.series(file, geometry, volumes, repetitionTime, header, VoxelType.INT32, 1);
  }

  /**
   * Starts an image of int16 with a slope.
   *
   * @param step the greatest slope that is wanted, which gives way if values would be clipped
   * @param onClose is told the slope that the file has
   */
  public static SeriesWriter createScaled(
      Path file, Series like, Header header, double step, DoubleConsumer onClose) {
    return new ScaledWriter(
        file,
        like.volumes(),
        step,
        slope ->
            NiftiWriter.series(
                file,
                like.geometry(),
                like.volumes(),
                like.repetitionTime(),
                header,
                VoxelType.INT16,
                slope),
        onClose);
  }

  /** Starts a vector image of shape (X, Y, Z, 1, 3), which takes a volume per component. */
  public static SeriesWriter createVectors(Path file, Geometry geometry) {
    return NiftiWriter.vectors(file, geometry);
  }

  private static Path otherHalf(Path file, String extension) {
    Path other = ImageNames.companion(file, extension, extension + ".gz");
    if (other == null) {
      throw InputException.of(
          Refusal.BAD_FILE,
          file,
          "this is half of a .hdr/.img pair. Put %s beside it.",
          ImageNames.stem(file) + extension);
    }
    return other;
  }
}
