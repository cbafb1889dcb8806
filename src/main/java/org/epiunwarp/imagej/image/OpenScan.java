package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.concurrent.CancellationException;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.format.tiff.StackSeries;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** An open image as a series of volumes, with whatever is known of how it was acquired. */
public final class OpenScan implements Series {
  public final ImagePlus image;

  /** The image with its slices and frames in their places: itself, unless it had to be unpacked. */
  public final ImagePlus stack;

  public final Metadata metadata;
  public final boolean isDicom;
  private final StackSeries pixels;
  private final Geometry geometry;
  private final ProgressListener listener;

  /**
   * Reads no voxels yet.
   *
   * @param slices how many make a volume, or 0 to go by the image and its headers
   * @param listener may cancel the reading
   */
  public OpenScan(ImagePlus image, int slices, ProgressListener listener) {
    this.image = image;
    this.listener = listener;
    if (image.getImageStackSize() == 0 || image.getProcessor() == null) {
      throw InputException.of(
          Refusal.BAD_IMAGE, image.getTitle(), "it has been closed. Open it again.");
    }
    if (image.getBitDepth() == 24) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          image.getTitle(),
          "it is an RGB image. Open the scan itself or, if this is all you have, convert it with"
              + " Image > Type > 32-bit.");
    }
    Geometry earlier = Metadata.geometryOf(image);
    DicomStack dicom = earlier == null ? DicomStack.of(image, slices) : null;
    isDicom = dicom != null;
    stack = dicom != null ? dicom.stack : Unpacked.flat(image, slices);
    pixels = new StackSeries(image.getTitle(), stack);
    Geometry plain = pixels.geometry();
    if (dicom != null) {
      geometry = dicom.geometry(plain);
      metadata = dicom.metadata(plain);
    } else if (earlier != null) {
      geometry = isUnchanged(earlier, plain) ? earlier : plain;
      metadata = stillTrue(Metadata.attachedTo(image), earlier);
    } else {
      geometry = plain;
      metadata = besideItsFile(image);
    }
  }

  private static boolean isUnchanged(Geometry earlier, Geometry now) {
    boolean same = Arrays.equals(earlier.size(), now.size());
    for (int axis = 0; axis < 3; axis++) {
      same &= Math.abs(earlier.spacing()[axis] / now.spacing()[axis] - 1) < 1e-4;
    }
    return same;
  }

  /** Scaling or turning an image outdates its directions and its readout time. */
  private Metadata stillTrue(Metadata attached, Geometry earlier) {
    boolean samePlane = earlier.size(0) == stack.getWidth() && earlier.size(1) == stack.getHeight();
    boolean sameVolumes = attached.bValues().length == volumes();
    return new Metadata(
        samePlane ? attached.sidecar : Sidecar.EMPTY,
        sameVolumes ? attached.bval : null,
        samePlane && (sameVolumes || attached.bval == null) ? attached.bvec : null,
        samePlane && earlier.size(2) == stack.getNSlices() ? attached.record : null);
  }

  private static Metadata besideItsFile(ImagePlus image) {
    FileInfo info = image.getOriginalFileInfo();
    Path file = fileOf(image, "");
    return file != null && info.width == image.getWidth() && info.height == image.getHeight()
        ? Metadata.beside(file)
        : Metadata.NONE;
  }

  /** The file that an image was opened from or, if that was a folder, the named one in it. */
  static @Nullable Path fileOf(ImagePlus image, String nameInFolder) {
    FileInfo info = image.getOriginalFileInfo();
    if (info == null || info.directory == null || info.fileName == null) {
      return null;
    }
    File file = new File(info.directory, info.fileName.isEmpty() ? nameInFolder : info.fileName);
    return file.isFile() ? file.toPath() : null;
  }

  /** The title without its extension. */
  public String stem() {
    return ImageNames.stem(name());
  }

  /** The list of volumes without diffusion weighting, or null if no b-values are known. */
  public @Nullable String unweightedVolumes(Option option) {
    String[] values = metadata.bValues();
    if (values.length != volumes() || values.length == 1) {
      return null;
    }
    StringJoiner list = new StringJoiner(",");
    for (int volume = 0; volume < values.length; volume++) {
      if (Numbers.parse(values[volume]) <= Gradients.GREATEST_UNWEIGHTED) {
        list.add(Integer.toString(volume));
      }
    }
    if (list.length() == 0) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          name(),
          "every volume is diffusion-weighted. Choose some with %s.",
          option);
    }
    return list.toString();
  }

  @Override
  public String name() {
    return pixels.name();
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public int volumes() {
    return pixels.volumes();
  }

  @Override
  public double repetitionTime() {
    return pixels.repetitionTime();
  }

  @Override
  public Reader open() {
    Reader reader = pixels.open();
    return into -> {
      if (listener.isCancelled()) {
        throw new CancellationException();
      }
      return reader.read(into);
    };
  }
}
