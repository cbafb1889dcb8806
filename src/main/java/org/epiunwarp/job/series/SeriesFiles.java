package org.epiunwarp.job.series;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.report.MotionPage;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/**
 * Writes a corrected series with its sidecar and its gradients and, if it was realigned, its motion
 * table and its page.
 */
public final class SeriesFiles {
  /** What the files will say: the scan on their grid, with the gradients that the head felt. */
  public final Scan result;

  private final SeriesCorrection correction;
  private final Regridding toGrid;
  private final CorrectedSeries files;

  /** On the scan's own grid. */
  public SeriesFiles(SeriesCorrection correction) {
    this(correction, correction.scan.geometry());
  }

  /** On any grid. The scan is corrected on its own, and brought there afterwards. */
  public SeriesFiles(SeriesCorrection correction, Geometry grid) {
    this.correction = correction;
    toGrid = Regridding.between(correction.scan.geometry(), grid);
    result = correction.scan.with(correction.gradients()).on(toGrid);
    files = new CorrectedSeries(result);
    Fit fit = correction.fit;
    if (fit != null) {
      sidecar().addProperty("EpiUnwarpRealigned", true);
      if (!correction.follows) {
        sidecar()
            .add(
                fit.replacesSlices ? "EpiUnwarpReplacedSlices" : "EpiUnwarpLostSlices",
                listed(fit.lostSlices));
      }
    }
  }

  private static JsonArray listed(List<int[]> slices) {
    JsonArray pairs = new JsonArray();
    for (int volume = 0; volume < slices.size(); volume++) {
      for (int slice : slices.get(volume)) {
        JsonObject pair = new JsonObject();
        pair.addProperty("Volume", volume);
        pair.addProperty("Slice", slice);
        pairs.add(pair);
      }
    }
    return pairs;
  }

  /** The sidecar that will be written, to which a job may add. */
  public JsonObject sidecar() {
    return files.sidecar();
  }

  /** The names of the files that {@link #save} may write beside an image. */
  public static List<String> companions(Path image) {
    List<String> names = new ArrayList<>(Arrays.asList(tableName(image), pageName(image)));
    names.addAll(CorrectedSeries.companions(image));
    return names;
  }

  private static String tableName(Path image) {
    return ImageNames.stem(image) + "_motion.tsv";
  }

  public static String pageName(Path image) {
    return ImageNames.stem(image) + "_motion.html";
  }

  /** Writes the image with its {@link #companions}. */
  public void save(Path image, Progress progress) {
    save(image, null, progress);
  }

  /** The same, with any copy of the image in another format. */
  public void save(Path image, @Nullable Path copy, Progress progress) {
    Scan scan = correction.scan;
    Fit fit = correction.fit;
    MotionPage page =
        fit == null || correction.isPhase()
            ? null
            : new MotionPage(scan.geometry(), fit.lostSlices);
    VolumeStream.Mapping mapping =
        (volume, values) -> {
          float[] corrected = correction.apply(volume, values);
          if (page != null) {
            page.see(volume, values, corrected);
          }
          return toGrid.hasSameVoxels()
              ? toGrid.bring(corrected)
              : Rows.finite(toGrid.bring(corrected));
        };
    try (SeriesWriter writer = files.create(image, copy)) {
      VolumeStream.run(scan.series(), mapping, writer, correction.remarks, progress);
    }
    correction
        .motion()
        .ifPresent(
            table -> {
              table.write(image.resolveSibling(tableName(image)));
              if (fit != null && page != null) {
                MotionPage.LostSlices treatment =
                    fit.replacesSlices && !correction.follows
                        ? MotionPage.LostSlices.REPLACED
                        : MotionPage.LostSlices.KEPT;
                TextFiles.write(
                    image.resolveSibling(pageName(image)),
                    page.html(scan.origin.stem(), table.columns(), treatment, correction.remarks));
              }
            });
  }
}
