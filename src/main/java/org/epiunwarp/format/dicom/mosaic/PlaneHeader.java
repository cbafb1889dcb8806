package org.epiunwarp.format.dicom.mosaic;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.jspecify.annotations.Nullable;

/** What the headers of one DICOM picture say of its slices, its place and its encoding. */
public final class PlaneHeader {
  private static final String IMAGE_TYPE = "0008,0008";
  private static final String ECHO_TIME = "0018,0081";
  private static final String MATRIX = "0018,1310";
  private static final String GE_SEQUENCE = "0019,109C";
  private static final String SERIES = "0020,000E";
  private static final String FRAMES = "0028,0008";
  private static final String UIH_TILES = "0065,1050";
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
  private static final String[] PATIENT = {"0010,0010", "0010,0020", "0010,0030"};
  private static final int SHORTEST_NAME = 3;
  private static final int MOST_TILES = 4096;

  private final DicomTags tags;
  private final SiemensHeader siemens;

  /** Takes the text that ImageJ's reader makes of a header. */
  public PlaneHeader(String text) {
    this(new DicomTags(text), SiemensHeader.NONE);
  }

  PlaneHeader(DicomTags tags, SiemensHeader siemens) {
    this.tags = tags;
    this.siemens = siemens;
  }

  /** The same with Siemens's private header, which only the file has. */
  public PlaneHeader completedFrom(Path file) {
    return new PlaneHeader(tags, SiemensHeader.read(file));
  }

  public boolean hasSize(int width, int height) {
    return tags.number(COLUMNS) == width && tags.number(ROWS) == height;
  }

  public boolean isMosaic() {
    return tags.text(IMAGE_TYPE).contains("MOSAIC");
  }

  /** Why the picture is neither one plain slice nor a Siemens mosaic, or null if it is. */
  public @Nullable String doubt() {
    if (Double.isNaN(tags.number(ROWS))) {
      return "it is DICOM without a header for each slice";
    }
    if (frames() > 1) {
      return "it is enhanced DICOM, with many slices or volumes in a file";
    }
    if (!isMosaic() && holdsManySlices()) {
      return "it is a UIH mosaic";
    }
    return tags.text(GE_SEQUENCE).toLowerCase(Locale.ROOT).contains("pepolar")
        ? "it is GE's epi_pepolar, which stores reversed scans flipped"
        : null;
  }

  /** Whether another picture of the series may stand beside this one in an image. */
  public boolean isLike(PlaneHeader other) {
    double[] along = tags.numbers(ORIENTATION, 6);
    double[] otherAlong = other.tags.numbers(ORIENTATION, 6);
    return Stream.of(IMAGE_TYPE, ECHO_TIME, PHASE_AXIS)
            .allMatch(tag -> kind(tag).equals(other.kind(tag)))
        && IntStream.range(0, 6).noneMatch(i -> Math.abs(along[i] - otherAlong[i]) > 1e-3);
  }

  /** An image type's later words may tell a weighted volume from an unweighted one. */
  private String kind(String tag) {
    return tags.text(tag).replaceFirst("^((?:[^\\\\]*\\\\){3}).*", "$1");
  }

  /** Tiles make a picture at least twice as wide as the acquired matrix. */
  public boolean isTooSmallForTiles() {
    double acquired =
        Stream.of(tags.text(MATRIX).split("[\\\\ ]+")).mapToDouble(Numbers::parse).max().orElse(0);
    return tags.number(COLUMNS) < 2 * acquired;
  }

  public boolean holdsManySlices() {
    return isMosaic()
        || frames() > 1
        || tags.text(IMAGE_TYPE).contains("VFRAME")
        || tags.number(UIH_TILES) > 1;
  }

  /** A text, such as a title that goes into a report, without the patient's name, ID or birth. */
  public String anonymous(String text) {
    String plain = text;
    for (String tag : PATIENT) {
      for (String word : tags.text(tag).split("[\\s^=]+", -1)) {
        if (word.length() >= SHORTEST_NAME) {
          plain = plain.replaceAll("(?iu)" + Pattern.quote(word), "x");
        }
      }
    }
    return plain;
  }

  public String series() {
    return tags.text(SERIES);
  }

  public int frames() {
    return (int) Math.max(1, either(tags.number(FRAMES), 1));
  }

  /** The direction in which a mosaic's slices follow each other. */
  public double[] mosaicNormal() {
    return siemens.numbers("SliceNormalVector", 3);
  }

  /** The number of a mosaic's slices, or 0 if it is not stated. */
  public int tiles() {
    double count = either(siemens.number("NumberOfImagesInMosaic"), tags.number(SIEMENS_TILES));
    return count >= 1 && count <= MOST_TILES ? (int) count : 0;
  }

  /** In mm. This and the numbers below are NaN where they are not stated. */
  public double sliceSpacing() {
    return either(tags.number(SLICE_SPACING), tags.number(THICKNESS));
  }

  /** In mm. */
  public double[] position() {
    return tags.numbers(POSITION, 3);
  }

  public double bValue() {
    return either(tags.number(B_VALUE), tags.number(SIEMENS_B_VALUE));
  }

  /** In seconds, or 0. */
  public double repetitionTime() {
    return Math.max(0, either(tags.number(REPETITION_TIME), 0) / 1000);
  }

  /** Adds the place in the scanner of a grid that starts with this picture, where that is known. */
  public Geometry geometry(Geometry plain, double[] normal) {
    double[] mm = plain.spacing();
    double[] along = tags.numbers(ORIENTATION, 6);

    double[] corner = tags.numbers(POSITION, 3);
    double[] rows = new double[12];
    for (int row = 0; row < 3; row++) {
      rows[4 * row] = along[row] * mm[0];
      rows[4 * row + 1] = along[3 + row] * mm[1];
      rows[4 * row + 2] = normal[row] * mm[2];
      // The stated corner is that of a slice as large as the whole mosaic.
      rows[4 * row + 3] =
          corner[row]
              + rows[4 * row] * (tags.number(COLUMNS) - plain.size(0)) / 2
              + rows[4 * row + 1] * (tags.number(ROWS) - plain.size(1)) / 2;
    }
    Affine affine = Affine.scaling(-1, -1, 1).after(new Affine(rows));
    boolean rigid = Math.abs(Math.abs(affine.determinant()) / (mm[0] * mm[1] * mm[2]) - 1) < 0.01;
    return rigid && affine.isUsable() ? Geometry.of(plain.size(), affine) : plain;
  }

  /** The sidecar that a converter would write for the rows as they are stored. */
  public JsonObject sidecar(Geometry grid) {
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
      int lines = grid.size(axis);
      // Other makers use the private tag for other things.
      if (hertzPerLine >= 1 && (isMosaic() || !Double.isNaN(positive))) {
        sidecar.addProperty("TotalReadoutTime", (lines - 1) / (hertzPerLine * lines));
      }
    }
    return sidecar;
  }

  private static double either(double value, double otherwise) {
    return Double.isNaN(value) ? otherwise : value;
  }
}
