package org.epiunwarp.imagej.image;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.dicom.mosaic.PlaneHeader;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.jspecify.annotations.Nullable;

/** What the headers of an image from ImageJ's DICOM reader say of its volumes and its encoding. */
public final class DicomStack {
  /** The image in slices and frames. */
  public final ImagePlus stack;

  private final ImagePlus image;
  private final PlaneHeader header;

  /** The number of each volume's first plane in the image. */
  private final List<Integer> firstPlanes = new ArrayList<>();

  /** Null unless the image has a DICOM header, and still has the size that it states. */
  static @Nullable DicomStack of(ImagePlus image, int slices) {
    PlaneHeader header = header(image, 1);
    if (image.getNChannels() > 1 || !header.hasSize(image.getWidth(), image.getHeight())) {
      return null;
    }
    Path file = OpenScan.fileOf(image, header.fileName());
    return new DicomStack(image, file == null ? header : header.completedFrom(file), slices);
  }

  /** A stack from a folder has a header in each label, and a single file has one in its Info. */
  private static PlaneHeader header(ImagePlus image, int plane) {
    ImageStack stack = image.getStack();
    String label = stack.getSliceLabel(plane);
    if (stack.isVirtual() && image.getInfoProperty() != null && !isHeader(label)) {
      stack.getProcessor(plane);
      label = stack.getSliceLabel(plane);
    }
    return new PlaneHeader(isHeader(label) ? label : String.valueOf(image.getInfoProperty()));
  }

  private static boolean isHeader(@Nullable String label) {
    return label != null && label.contains("\n0028,0010");
  }

  public DicomStack(ImagePlus image, PlaneHeader header, int slices) {
    this.image = image;
    this.header = header;
    if (header.isMosaic()) {
      stack = Unpacked.mosaic(image, tiles(slices));
      IntStream.rangeClosed(1, image.getStackSize()).forEach(firstPlanes::add);
      calibrate(header.sliceSpacing());
    } else {
      List<List<Integer>> places = planesByPosition();
      int volumes = places.get(0).size();
      boolean series =
          slices == 0
              && image.getNFrames() == 1
              && places.size() > 1
              && volumes > 1
              && places.stream().allMatch(planes -> planes.size() == volumes);
      stack = series ? regrouped(places) : Unpacked.flat(image, slices);
      if (series) {
        firstPlanes.addAll(places.get(0));
        calibrate(distance(places.get(0).get(0), places.get(1).get(0)));
      }
    }
  }

  private int tiles(int given) {
    int count = given > 0 ? given : header.tiles();
    if (count == 0) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          image.getTitle(),
          "this is a Siemens mosaic, but its header does not say of how many slices. Give their"
              + " number with \"slices\".");
    }
    return count;
  }

  private List<List<Integer>> planesByPosition() {
    Map<String, List<Integer>> places = new LinkedHashMap<>();
    for (int plane = 1; plane <= image.getStackSize(); plane++) {
      String position = Arrays.toString(header(image, plane).position());
      places.computeIfAbsent(position, unused -> new ArrayList<>()).add(plane);
    }
    return new ArrayList<>(places.values());
  }

  /** Scanners store a series either volume by volume or slice by slice. */
  private ImagePlus regrouped(List<List<Integer>> places) {
    int slices = places.size();
    int[] planes = new int[image.getStackSize()];
    Arrays.setAll(planes, i -> places.get(i % slices).get(i / slices));
    return Unpacked.reordered(image, slices, planes);
  }

  private double distance(int plane, int other) {
    double[] a = header(image, plane).position();
    double[] b = header(image, other).position();
    return Math.hypot(Math.hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
  }

  /** ImageJ takes the depth from the first and the last plane, which is wrong for a series. */
  private void calibrate(double depth) {
    Calibration calibration = stack.getCalibration();
    calibration.pixelDepth = depth > 0 ? depth : calibration.pixelWidth;
    calibration.frameInterval = header.repetitionTime();
  }

  public Geometry geometry(Geometry plain) {
    return header.geometry(plain);
  }

  /** The sidecar and the b-values that a converter would write for the rows as ImageJ has them. */
  public Metadata metadata(Geometry grid) {
    return new Metadata(Sidecar.of(image.getTitle(), header.sidecar(grid)), bValues(), null, null);
  }

  private @Nullable String bValues() {
    StringJoiner values = new StringJoiner(" ", "", "\n");
    for (int plane : firstPlanes) {
      double value = header(image, plane).bValue();
      if (Double.isNaN(value)) {
        return null;
      }
      values.add(Numbers.text(value, 6));
    }
    return firstPlanes.isEmpty() ? null : values.toString();
  }
}
