package org.epiunwarp.imagej.image;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.bruker.ParaVision;
import org.epiunwarp.format.dicom.Conversion;
import org.epiunwarp.format.dicom.ConvertedSeries;
import org.epiunwarp.format.dicom.ScannerFiles;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Opens files as images, with all that ImageJ's own readers would drop. */
public final class FileImages {
  private static final double SAME_PICTURE = 0.9999;

  private FileImages() {}

  /**
   * Opens NIfTI and TIFF files, and converts the scanner's. A DICOM file alone stands for its
   * series, and several stand for themselves.
   */
  public static List<ImagePlus> open(List<Path> paths, Progress listener) {
    List<Path> loose =
        paths.stream()
            .filter(
                path ->
                    Files.isRegularFile(path)
                        && !ImageNames.endsWith(path, ".par", ".rec")
                        && !ParaVision.isOwnFile(path)
                        && ScannerFiles.needsConverting(path))
            .collect(Collectors.toList());
    List<ImagePlus> images = new ArrayList<>();
    for (Path path : paths) {
      List<Scan> bruker = ParaVision.named(path);
      if (!bruker.isEmpty()) {
        images.addAll(ofParaVision(bruker, listener));
      } else if (!ScannerFiles.needsConverting(path)) {
        images.add(open(path, listener));
      } else if (loose.size() < 2 || !loose.contains(path)) {
        images.addAll(converted(() -> Conversion.ofScan(path, listener), listener));
      } else if (path.equals(loose.get(0))) {
        images.addAll(converted(() -> Conversion.ofFiles(loose, listener), listener));
      }
    }
    return images;
  }

  /** Opens a NIfTI or TIFF file. */
  public static ImagePlus open(Path file, Progress listener) {
    ImagePlus image = read(file, String.valueOf(file.getFileName()), listener);
    // Fiji's conversions between kinds of image drop properties, but keep this.
    FileInfo source = image.getFileInfo();
    source.pixels = null;
    source.directory = file.toAbsolutePath().getParent() + File.separator;
    source.fileName = image.getTitle();
    image.setFileInfo(source);
    return image;
  }

  /** As {@link #open}, for a file that the image should not remember. */
  public static ImagePlus read(Path file, String title, Progress listener) {
    Series series = Images.open(file);
    Metadata metadata = Metadata.beside(file).read(series.header(), Collections.emptyList());
    return NewStack.of(series, listener).image(title, metadata, series.repetitionTime());
  }

  /** A study's spectra and damaged scans must not keep its images from opening. */
  private static List<ImagePlus> ofParaVision(List<Scan> scans, Progress listener) {
    List<ImagePlus> images = new ArrayList<>();
    List<Remark> unread = new ArrayList<>();
    for (Scan scan : scans) {
      try {
        images.add(
            NewStack.of(scan.series(), listener)
                .image(scan.origin.title, Metadata.of(scan), scan.series().repetitionTime()));
      } catch (InputException e) {
        unread.add(e.remark());
      }
    }
    if (images.isEmpty()) {
      throw new InputException(unread.get(0));
    }
    unread.forEach(remark -> IJ.log("EPI Unwarp, not opened: " + remark));
    return images;
  }

  static List<ImagePlus> converted(Supplier<Conversion> start, Progress listener) {
    try (Conversion conversion = start.get()) {
      List<ImagePlus> images = new ArrayList<>();
      for (ConvertedSeries converted : conversion.series()) {

        List<Remark> remarks = new ArrayList<>(converted.remarks());
        remarks.addAll(conversion.remarks());
        Series series = inDicomOrder(Images.open(converted.image));
        Metadata metadata =
            Metadata.beside(converted.image)
                .withRowsReversed(converted.name)
                .read(series.header(), remarks);
        images.add(
            NewStack.of(series, listener).image(converted.name, metadata, series.repetitionTime()));
      }
      return images;
    }
  }

  /** dcm2niix stores rows from the bottom up. Undone, y means what it does in any DICOM window. */
  private static Series inDicomOrder(Series series) {
    Geometry stored = series.geometry();
    Affine flip = new Affine(1, 0, 0, 0, 0, -1, 0, stored.size(1) - 1, 0, 0, 1, 0);
    Geometry flipped = Geometry.of(stored.size(), stored.affine().after(flip));
    return Objects.requireNonNull(Reorientation.find(stored, flipped)).apply(series);
  }

  /** The file that an image was opened from, or the folder, if it is still there. */
  public static @Nullable File sourceOf(ImagePlus image) {
    FileInfo info = image.getOriginalFileInfo();
    if (info == null || info.directory == null || info.fileName == null) {
      return null;
    }
    // SCIFIO names its files by address, which Fiji passes on as it is.
    File source =
        info.url != null && info.url.startsWith("file:")
            ? fileAt(info.url)
            : new File(info.directory, info.fileName);
    return source != null && source.exists() ? source : null;
  }

  private static @Nullable File fileAt(String address) {
    try {
      return new File(URI.create(address));
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  /** A NIfTI file's geometry if these are its voxels in its order, at any scale. Otherwise null. */
  static @Nullable Geometry geometryOf(Path file, Series pixels) {
    try {
      Series stored = Images.open(file);
      return Arrays.equals(stored.geometry().size(), pixels.geometry().size())
              && correlation(stored.firstVolume(), pixels.firstVolume()) > SAME_PICTURE
          ? stored.geometry()
          : null;
    } catch (InputException readByAnother) {
      return null;
    }
  }

  private static double correlation(float[] a, float[] b) {
    double[] sums = new double[5];
    for (int i = 0; i < a.length; i++) {
      if (Float.isFinite(a[i] + b[i])) {
        sums[0] += a[i];
        sums[1] += b[i];
        sums[2] += (double) a[i] * a[i];
        sums[3] += (double) b[i] * b[i];
        sums[4] += (double) a[i] * b[i];
      }
    }
    double n = a.length;
    return (n * sums[4] - sums[0] * sums[1])
        / Math.sqrt((n * sums[2] - sums[0] * sums[0]) * (n * sums[3] - sums[1] * sums[1]));
  }
}
