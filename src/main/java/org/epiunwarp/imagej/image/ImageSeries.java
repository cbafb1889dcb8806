package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.io.FileInfo;
import ij.measure.Calibration;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.tiff.StackSeries;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Origin;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** An open image as a series of volumes, with whatever is known of how it was acquired. */
public final class ImageSeries implements Series {
  /** With more, an image's channels are taken for the slices of an array without labelled axes. */
  private static final int MOST_COLOURS = 4;

  public final ImagePlus image;

  /** The image with its slices and frames in their places: itself, unless it had to be unpacked. */
  public final ImagePlus stack;

  public final Metadata metadata;
  private final @Nullable DicomSource dicom;
  private final String title;
  private final List<Remark> remarks = new ArrayList<>();
  private final StackSeries pixels;
  private final Geometry geometry;
  private final Origin origin;
  private final Progress listener;

  private ImageSeries(
      ImagePlus image,
      ImagePlus stack,
      String name,
      @Nullable DicomSource dicom,
      Progress listener) {
    this.image = image;
    this.stack = stack;
    this.dicom = dicom;
    this.listener = listener;
    title = name.isEmpty() ? "untitled" : name;
    pixels =
        new StackSeries(
            dicom != null
                ? dicom.anonymous(title)
                : name.isEmpty() ? title : OpenImages.reference(image),
            stack);
    origin = Origin.ofOpen(pixels.name());
    Geometry plain = pixels.geometry();
    ImagePlus described = dicom == null ? image : stack;
    Geometry earlier = Metadata.geometryOf(described);
    if (earlier != null) {
      metadata = stillTrue(Metadata.attachedTo(described), earlier);
    } else {
      Path file = unresizedFile(image);
      metadata = file == null ? Metadata.NONE : Metadata.beside(file);
      earlier =
          file == null || ImageNames.isTiff(file) ? null : FileImages.geometryOf(file, pixels);
    }
    geometry = earlier != null && isUnchanged(earlier, plain) ? earlier : plain;
  }

  /**
   * The scans in an image: one, unless it is DICOM of several series or of both directions.
   *
   * @param slices how many make a volume, or 0 to go by the image and its headers
   * @param listener may cancel the reading
   */
  public static List<ImageSeries> allIn(ImagePlus image, int slices, Progress listener) {
    if (image.getImageStackSize() == 0 || image.getProcessor() == null) {
      throw InputException.of(
          Refusal.BAD_IMAGE, image.getTitle(), "it has been closed. Open it again.");
    }
    if (image.getBitDepth() == 24) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          image.getTitle(),
          "it is an RGB image. Open the scan itself or, if this is all you have, convert it with Image > Type > 32-bit.");
    }
    DicomSource dicom = Metadata.geometryOf(image) == null ? new DicomSource(image) : null;
    if (dicom != null && dicom.isDicom()) {
      return inDicom(image, dicom, dicom.scans(slices, listener), listener);
    }
    boolean unlabelled =
        image.getNChannels() > MOST_COLOURS && (image.getNSlices() == 1 || image.getNFrames() == 1);
    ImagePlus stack =
        unlabelled
            ? Unpacked.inOrder(image, slices > 0 ? slices : image.getNChannels())
            : Unpacked.flat(image, slices);
    ImageSeries scan = new ImageSeries(image, stack, image.getTitle(), null, listener);
    if (unlabelled) {
      scan.remarks.add(
          ImageCause.CHANNELS_AS_SLICES
              .say("its %d channels were taken as slices.", image.getNChannels())
              .about(scan.name()));
    }
    return Collections.singletonList(scan);
  }

  /** Phase images, derived maps and later echoes come along, and are no scans of their own. */
  private static List<ImageSeries> inDicom(
      ImagePlus image, DicomSource dicom, List<ImagePlus> held, Progress listener) {
    int best = held.stream().mapToInt(ImageSeries::rank).min().orElse(0);
    List<ImagePlus> taken =
        held.stream().filter(one -> rank(one) == best).collect(Collectors.toList());
    List<ImageSeries> scans = new ArrayList<>();
    for (ImagePlus one : taken) {
      scans.add(
          new ImageSeries(
              image, one, (taken.size() == 1 ? image : one).getTitle(), dicom, listener));
    }
    if (taken.size() < held.size()) {
      String others =
          held.stream()
              .filter(one -> rank(one) != best)
              .map(ImagePlus::getTitle)
              .collect(Collectors.joining(", "));
      scans
          .get(0)
          .remarks
          .add(
              ImageCause.PARTS_LEFT_OUT
                  .say(
                      "only the first echo's magnitude was taken, and not %s. Plugins > EPI Unwarp > Open and Save > Open DICOM opens those too.",
                      others)
                  .about(scans.get(0).name()));
    }
    return scans;
  }

  private static int rank(ImagePlus converted) {
    Sidecar sidecar = Metadata.attachedTo(converted).sidecar;
    return ImageKind.of(sidecar, converted.getTitle()) == ImageKind.MAGNITUDE
        ? (int) sidecar.number("EchoNumber", 1)
        : Integer.MAX_VALUE;
  }

  /** What reading it gave to say. */
  public List<Remark> remarks() {
    return Stream.concat(metadata.remarks.stream(), remarks.stream()).collect(Collectors.toList());
  }

  /** As {@link #allIn}, where there must be just one. */
  public static ImageSeries of(ImagePlus image, int slices, Progress listener) {
    List<ImageSeries> scans = allIn(image, slices, listener);
    if (scans.size() > 1) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          image.getTitle(),
          "it holds %d scans (%s). Plugins > EPI Unwarp > Open and Save > Open DICOM opens each on its own.",
          scans.size(),
          scans.stream().map(ImageSeries::name).collect(Collectors.joining(", ")));
    }
    return scans.get(0);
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
    boolean sameVolumes = attached.hasBValuesFor(volumes());
    return new Metadata(
            samePlane ? attached.sidecar : Sidecar.EMPTY,
            sameVolumes ? attached.bval : null,
            samePlane && (sameVolumes || attached.bval == null) ? attached.bvec : null,
            samePlane && earlier.size(2) == stack.getNSlices() ? attached.record : null)
        .read(samePlane ? attached.header : Header.EMPTY, attached.remarks);
  }

  private static @Nullable Path unresizedFile(ImagePlus image) {
    File file = FileImages.sourceOf(image);
    FileInfo info = image.getOriginalFileInfo();
    return file != null
            && file.isFile()
            && info.width == image.getWidth()
            && info.height == image.getHeight()
        ? file.toPath()
        : null;
  }

  /** As the jobs take it. */
  public Scan scan() {
    return new Scan(origin, () -> this, () -> metadata.sidecar, metadata::gradients);
  }

  public boolean isDicom() {
    return dicom != null;
  }

  /** As its window has it now. */
  public Appearance appearance() {
    Calibration scale = image.getCalibration();
    double low = scale.getCValue(image.getDisplayRangeMin());
    double high = scale.getCValue(image.getDisplayRangeMax());
    // dcm2niix may scale the values in another way than ImageJ did.
    double[] range =
        stack instanceof FittedImage && dicom != null
            ? null
            : new double[] {Math.min(low, high), Math.max(low, high)};
    return new Appearance(
        ImageNames.stem(title),
        shownSlice(),
        stack.getCalibration(),
        range,
        showsItsGrid() ? image.getRoi() : null);
  }

  /** Whether a pixel of its window is the same voxel here, as in a mosaic it is not. */
  private boolean showsItsGrid() {
    return image.getWidth() == geometry.size(0) && image.getHeight() == geometry.size(1);
  }

  /** The slice that its window shows or, if that shows many at once, the middle one. */
  public int shownSlice() {
    int slices = geometry.size(2);
    if (dicom == null) {
      return (image.getCurrentSlice() - 1) % slices + 1;
    }
    double[] place = dicom.shownPosition();
    double index = geometry.affine().inverse().apply(-place[0], -place[1], place[2])[2];
    return geometry.isOriented() && index > -0.5 && index < slices - 0.5
        ? (int) Math.round(index) + 1
        : slices / 2 + 1;
  }

  @Override
  public Header header() {
    return metadata.header;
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
