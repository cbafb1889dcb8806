package org.epiunwarp.imagej;

import com.google.gson.JsonObject;
import ij.ImagePlus;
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
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.jspecify.annotations.Nullable;

/** What the headers of an image from ImageJ's DICOM reader say of its volumes and its encoding. */
final class Dicom {
  private static final String IMAGE_TYPE = "0008,0008";
  private static final String THICKNESS = "0018,0050";
  private static final String REPETITION_TIME = "0018,0080";
  private static final String SLICE_SPACING = "0018,0088";
  private static final String PHASE_AXIS = "0018,1312";
  private static final String B_VALUE = "0018,9087";
  private static final String SIEMENS_TILES = "0019,100A";
  private static final String SIEMENS_B_VALUE = "0019,100C";
  private static final String SIEMENS_PHASE_BANDWIDTH = "0019,1028";
  private static final String POSITION = "0020,0032";
  private static final String ORIENTATION = "0020,0037";
  private static final String ROWS = "0028,0010";
  private static final String COLUMNS = "0028,0011";
  private static final int MOST_TILES = 4096;

  /** The image in slices and frames. */
  final ImagePlus stack;

  private final ImagePlus image;
  private final DicomTags tags;
  private final SiemensHeader siemens;
  private final boolean mosaic;

  /** The number of each volume's first plane in the image. */
  private final List<Integer> firstPlanes = new ArrayList<>();

  /** Null unless the image has a DICOM header, and still has the size that it states. */
  static @Nullable Dicom of(ImagePlus image, int slices) {
    DicomTags tags = DicomTags.of(image, 1);
    if (image.getNChannels() > 1
        || tags.number(COLUMNS) != image.getWidth()
        || tags.number(ROWS) != image.getHeight()) {
      return null;
    }
    Path file = OpenScan.fileOf(image, tags.firstLine());
    return new Dicom(
        image, tags, file == null ? SiemensHeader.NONE : SiemensHeader.read(file), slices);
  }

  Dicom(ImagePlus image, DicomTags tags, SiemensHeader siemens, int slices) {
    this.image = image;
    this.tags = tags;
    this.siemens = siemens;
    mosaic = tags.text(IMAGE_TYPE).contains("MOSAIC");
    if (mosaic) {
      stack = Unpacked.mosaic(image, tiles(slices));
      IntStream.rangeClosed(1, image.getStackSize()).forEach(firstPlanes::add);
      calibrate(either(tags.number(SLICE_SPACING), tags.number(THICKNESS)));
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
    double count =
        given > 0
            ? given
            : either(siemens.number("NumberOfImagesInMosaic"), tags.number(SIEMENS_TILES));
    if (!(count >= 1 && count <= MOST_TILES)) {
      throw InputException.of(
          Refusal.BAD_IMAGE,
          image.getTitle(),
          "this is a Siemens mosaic, but its header does not say of how many slices. Give their"
              + " number with \"slices\".");
    }
    return (int) count;
  }

  private List<List<Integer>> planesByPosition() {
    Map<String, List<Integer>> places = new LinkedHashMap<>();
    for (int plane = 1; plane <= image.getStackSize(); plane++) {
      String position = DicomTags.of(image, plane).text(POSITION);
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
    double[] a = DicomTags.of(image, plane).numbers(POSITION, 3);
    double[] b = DicomTags.of(image, other).numbers(POSITION, 3);
    return Math.hypot(Math.hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
  }

  /** ImageJ takes the depth from the first and the last plane, which is wrong for a series. */
  private void calibrate(double depth) {
    Calibration calibration = stack.getCalibration();
    calibration.pixelDepth = depth > 0 ? depth : calibration.pixelWidth;
    calibration.frameInterval = Math.max(0, either(tags.number(REPETITION_TIME), 0) / 1000);
  }

  /** Adds a mosaic's place in the scanner, where the headers give it. */
  Geometry geometry(Geometry plain) {
    double[] mm = plain.spacing();
    double[] along = tags.numbers(ORIENTATION, 6);
    double[] normal = siemens.numbers("SliceNormalVector", 3);
    double[] corner = tags.numbers(POSITION, 3);
    double[] rows = new double[12];
    for (int row = 0; row < 3; row++) {
      rows[4 * row] = along[row] * mm[0];
      rows[4 * row + 1] = along[3 + row] * mm[1];
      rows[4 * row + 2] = normal[row] * mm[2];
      // The stated corner is that of a slice as large as the whole mosaic.
      rows[4 * row + 3] =
          corner[row]
              + rows[4 * row] * (image.getWidth() - plain.size(0)) / 2
              + rows[4 * row + 1] * (image.getHeight() - plain.size(1)) / 2;
    }
    Affine affine = Affine.scaling(-1, -1, 1).after(new Affine(rows));
    boolean rigid = Math.abs(Math.abs(affine.determinant()) / (mm[0] * mm[1] * mm[2]) - 1) < 0.01;
    return mosaic && rigid && affine.isUsable() ? Geometry.of(plain.size(), affine) : plain;
  }

  /** The sidecar and the b-values that a converter would write for the rows as ImageJ has them. */
  Metadata metadata() {
    JsonObject sidecar = new JsonObject();
    int axis = Arrays.asList("ROW", "COL").indexOf(tags.text(PHASE_AXIS).replace("COLUMN", "COL"));
    if (axis >= 0) {
      double positive = siemens.number("PhaseEncodingDirectionPositive");
      sidecar.addProperty(
          Double.isNaN(positive) ? "PhaseEncodingAxis" : "PhaseEncodingDirection",
          new PhaseEncoding(axis, positive == 0 ? -1 : 1).toString());
      double hertzPerLine =
          either(
              siemens.number("BandwidthPerPixelPhaseEncode"), tags.number(SIEMENS_PHASE_BANDWIDTH));
      int lines = axis == 0 ? stack.getWidth() : stack.getHeight();
      // Other makers use the private tag for other things.
      if (hertzPerLine >= 1 && (mosaic || !Double.isNaN(positive))) {
        sidecar.addProperty("TotalReadoutTime", (lines - 1) / (hertzPerLine * lines));
      }
    }
    return new Metadata(Sidecar.of(image.getTitle(), sidecar), bValues(), null, null);
  }

  private @Nullable String bValues() {
    StringJoiner values = new StringJoiner(" ", "", "\n");
    for (int plane : firstPlanes) {
      DicomTags header = DicomTags.of(image, plane);
      double value = either(header.number(B_VALUE), header.number(SIEMENS_B_VALUE));
      if (Double.isNaN(value)) {
        return null;
      }
      values.add(Numbers.text(value, 6));
    }
    return firstPlanes.isEmpty() ? null : values.toString();
  }

  private static double either(double value, double otherwise) {
    return Double.isNaN(value) ? otherwise : value;
  }
}
