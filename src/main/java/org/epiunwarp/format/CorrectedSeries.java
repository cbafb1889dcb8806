package org.epiunwarp.format;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;

/**
 * The files of a corrected series: an image with its source's header, a sidecar and any gradient
 * table. Header and sidecar both say that it is corrected.
 *
 * <pre>{@code
 * try (SeriesWriter writer =
 *     new CorrectedSeries(series, sidecar).gradients(table).create(output.file(name))) {
 *   ...
 * }
 * }</pre>
 */
public final class CorrectedSeries {
  private static final String MARK = "EpiUnwarpCorrected";

  /** These would ask the next tool to correct the series again. */
  private static final List<String> FIELD_LINKS =
      Arrays.asList("B0FieldIdentifier", "B0FieldSource", "IntendedFor");

  /** A converter leaves these in when it is told not to anonymise. */
  private static final List<String> PATIENT =
      Arrays.asList("PatientName", "PatientID", "PatientBirthDate");

  private static final String SLICE_DIRECTION = "SliceEncodingDirection";
  private static final String SLICE_TIMING = "SliceTiming";

  private final Series series;
  private final JsonObject sidecar;
  private GradientTable gradients = GradientTable.NONE;
  private boolean wholeNumbers;

  /** The series gives the grid, the length and the header. Its voxels are not read. */
  public CorrectedSeries(Series series, Sidecar sidecar) {
    this.series = series;
    this.sidecar = sidecar.toJson();
    this.sidecar.keySet().removeAll(FIELD_LINKS);
    this.sidecar.keySet().removeAll(PATIENT);
    this.sidecar.addProperty(MARK, true);
  }

  /** Whether this program wrote the series as corrected. Either mark is enough. */
  public static boolean isMarked(Series series, Sidecar sidecar) {
    return sidecar.texts(MARK).contains("true") || series.header().isCorrected();
  }

  /** The names of the files that {@link #create} may write beside an image, the sidecar last. */
  public static List<String> companions(Path image) {
    String stem = ImageNames.stem(image);
    return Arrays.asList(stem + ".bval", stem + ".bvec", stem + ".json");
  }

  /** Restates the sidecar's axes, for a series that was brought over from this other grid. */
  public CorrectedSeries broughtFrom(Geometry stored) {
    for (String key : new String[] {"PhaseEncodingDirection", SLICE_DIRECTION}) {
      restate(key, stored, true);
    }
    restate("PhaseEncodingAxis", stored, false);
    if (sidecar.has(SLICE_TIMING) && !sidecar.has(SLICE_DIRECTION)) {
      PhaseEncoding slices = stored.restate(new PhaseEncoding(2, 1), series.geometry());
      if (slices.axis != 2) {
        sidecar.addProperty(SLICE_DIRECTION, slices.toString());
      } else if (slices.polarity < 0 && sidecar.get(SLICE_TIMING).isJsonArray()) {
        // Few tools read the direction, so the list itself is turned round.
        Collections.reverse(sidecar.getAsJsonArray(SLICE_TIMING).asList());
      }
    }
    if (Reorientation.find(stored, series.geometry()) == null) {
      // Resampled slices mix the times of several.
      sidecar.remove(SLICE_TIMING);
    }
    return this;
  }

  private void restate(String key, Geometry stored, boolean signed) {
    JsonElement value = sidecar.get(key);
    if (value != null && value.isJsonPrimitive() && value.getAsString().matches("[ijk]-?")) {
      PhaseEncoding now =
          stored.restate(PhaseEncoding.parse(key, value.getAsString(), stored), series.geometry());
      sidecar.addProperty(key, new PhaseEncoding(now.axis, signed ? now.polarity : 0).toString());
    }
  }

  /** Takes the directions as the head felt them, along the series' own axes. */
  public CorrectedSeries gradients(GradientTable table) {
    gradients = table;
    return this;
  }

  /** Whether to store the voxels as integers, where the format can. */
  public CorrectedSeries wholeNumbers(boolean on) {
    wholeNumbers = on;
    return this;
  }

  /** The sidecar that will be written, to which a job may add. */
  public JsonObject sidecar() {
    return sidecar;
  }

  /** Writes the {@link #companions} beside an image, and starts the image. */
  public SeriesWriter create(Path image) {
    String stem = ImageNames.stem(image);
    JsonFiles.write(image.resolveSibling(stem + ".json"), sidecar);
    Geometry grid = series.geometry();
    double[] bValues = gradients.writtenValues();
    double[][] directions = gradients.directions();
    if (bValues != null) {
      Gradients.writeValues(image.resolveSibling(stem + ".bval"), bValues);
    }
    if (directions != null) {
      Gradients.writeDirections(image.resolveSibling(stem + ".bvec"), directions, grid);
    }
    Header header = series.header().markedCorrected();
    return wholeNumbers
        ? Images.createLabels(image, grid, series.volumes(), series.repetitionTime(), header)
        : Images.create(image, grid, series.volumes(), series.repetitionTime(), header);
  }
}
