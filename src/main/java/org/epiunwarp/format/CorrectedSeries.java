package org.epiunwarp.format;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.nifti.Nifti;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/**
 * The files of a corrected series: an image with its source's header, a sidecar and any gradient
 * table. Header and sidecar both say that it is corrected.
 *
 * <pre>{@code
 * try (SeriesWriter writer =
 *     new CorrectedSeries(scan).create(output.file(name), null)) {
 *   ...
 * }
 * }</pre>
 */
public final class CorrectedSeries {
  private static final String MARK = "EpiUnwarpCorrected";

  /** These would ask the next tool to correct the series again. */
  private static final List<String> FIELD_LINKS =
      Arrays.asList("B0FieldIdentifier", "B0FieldSource", "IntendedFor");

  /** Beyond this, a float no longer holds every whole number. */
  private static final float GREATEST_LABEL = 1 << 24;

  private final Series series;
  private final JsonObject sidecar;
  private final GradientTable gradients;
  private final boolean wholeNumbers;
  private final boolean unwarped;
  private double step;
  private @Nullable DoubleConsumer ofSlope;

  /** The scan gives the grid, the length, the header, the sidecar and the gradients. */
  public CorrectedSeries(Scan scan) {
    this(scan, true);
  }

  /** One that was not unwarped still may be, so it gets no mark. */
  public CorrectedSeries(Scan scan, boolean unwarped) {
    this.unwarped = unwarped;
    series = scan.series();
    gradients = scan.gradients();
    wholeNumbers = scan.overrides().isLabels() && holdsWholeNumbers(series);
    sidecar = scan.sidecar().withoutIdentifiers();

    if (unwarped) {
      sidecar.keySet().removeAll(FIELD_LINKS);
      sidecar.addProperty(MARK, true);
    }
  }

  /** Has NIfTI stored as int16, as in {@link Nifti#createScaled}. Labels stay as they are. */
  public void scaleBy(double wantedStep, DoubleConsumer onClose) {
    step = wantedStep;
    ofSlope = onClose;
  }

  /** Whether this program wrote the series as corrected. Either mark is enough. */
  public static boolean isMarked(Scan scan) {
    return scan.sidecar().texts(MARK).contains("true") || scan.series().header().isCorrected();
  }

  /** The names of the files that {@link #create} may write beside an image, the sidecar last. */
  public static List<String> companions(Path image) {
    String stem = ImageNames.stem(image);
    return Arrays.asList(stem + ".bval", stem + ".bvec", stem + ".json");
  }

  /** The sidecar that will be written, to which a job may add. */
  public JsonObject sidecar() {
    return sidecar;
  }

  /**
   * Writes the {@link #companions} beside an image, and starts it and any copy in another format.
   */
  public SeriesWriter create(Path image, @Nullable Path copy) {
    String stem = ImageNames.stem(image);
    JsonFiles.write(image.resolveSibling(stem + ".json"), sidecar);
    double[] bValues = gradients.writtenValues();
    double[][] directions = gradients.directions();
    if (bValues != null) {
      Gradients.writeValues(image.resolveSibling(stem + ".bval"), bValues);
    }
    if (directions != null) {
      Gradients.writeDirections(
          image.resolveSibling(stem + ".bvec"), directions, series.geometry());
    }
    SeriesWriter writer = start(image);
    return copy == null ? writer : writer.and(start(copy));
  }

  private SeriesWriter start(Path image) {
    Geometry grid = series.geometry();
    Header header = unwarped ? series.header().markedCorrected() : series.header();
    if (ofSlope != null && !wholeNumbers && !ImageNames.isTiff(image)) {
      return Nifti.createScaled(image, series, header, step, ofSlope);
    }
    return wholeNumbers
        ? Images.createLabels(image, grid, series.volumes(), series.repetitionTime(), header)
        : Images.create(image, grid, series.volumes(), series.repetitionTime(), header);
  }

  private static boolean holdsWholeNumbers(Series series) {
    boolean[] whole = {true};
    series.forEach(
        volume -> {
          for (float value : Rows.finite(volume)) {
            if (whole[0] && Math.abs(value) > GREATEST_LABEL) {
              throw InputException.of(
                  Refusal.BAD_DESTINATION,
                  series.name(),
                  "it has labels above 16777216, which would be rounded. Number them from 1 first.");
            }
            whole[0] &= value == (int) value;
          }
        });
    return whole[0];
  }
}
