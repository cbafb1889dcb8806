package org.epiunwarp.job.series;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.PerfusionContext;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.report.SeriesPage;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/**
 * Writes a corrected series with its sidecar, its gradients and its page and, if it was realigned,
 * its tables.
 */
public final class SeriesFiles {
  private static final String REPORT = "_report.html";
  private static final List<String> REALIGNED =
      Arrays.asList(
          ResultFiles.MOTION_TABLE,
          ResultFiles.MOTION_SIDECAR,
          ResultFiles.MOTION_PAGE,
          ResultFiles.EDDY_TABLE);

  /** What the files will say: the scan on their grid, with the gradients that the head felt. */
  public final Scan result;

  private final SeriesCorrection correction;
  private final Regridding toGrid;
  private final CorrectedSeries files;
  private final Remarks told = new Remarks();
  private boolean reports = true;

  /** On the scan's own grid. */
  public SeriesFiles(SeriesCorrection correction) {
    this(correction, correction.scan.geometry());
  }

  /** On any grid. The scan is corrected on its own, and brought there afterwards. */
  public SeriesFiles(SeriesCorrection correction, Geometry grid) {
    this.correction = correction;
    toGrid = Regridding.between(correction.scan.geometry(), grid);
    result = correction.scan.with(correction.gradients()).on(toGrid);
    files = new CorrectedSeries(result, correction.hasField());
    if (correction.isByStructural()) {
      sidecar().addProperty("EpiUnwarpFieldFromStructuralScan", true);
    }
    Fit fit = correction.fit;
    if (fit != null) {
      sidecar().addProperty("EpiUnwarpRealigned", true);
      JsonArray left = listed(fit.slices(false));
      if (fit.replacesSlices) {
        sidecar().add("EpiUnwarpReplacedSlices", listed(fit.slices(true)));
      }
      if (!fit.replacesSlices || !left.isEmpty()) {
        sidecar().add("EpiUnwarpLostSlices", left);
      }
    }

    RigidMotion moved = fit != null ? fit.poses.get(0) : correction.placement.moved;
    if (moved != null && correction.hasField()) {
      JsonObject move = new JsonObject();
      move.addProperty("Millimetres", Math.round(100 * moved.distance()) / 100.0);
      move.addProperty("Degrees", Math.round(100 * moved.degrees()) / 100.0);
      sidecar().add("EpiUnwarpMoveFromField", move);
    }
  }

  /**
   * For a job whose own report shows the series. One that is realigned has its page all the same.
   */
  public SeriesFiles withoutReport() {
    reports = false;
    return this;
  }

  public SeriesFiles storedAs(OutputType type) {
    type.choose(files, correction.volumes, correction.remarks);
    return this;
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

  /** Adds a job's own doubts of this series to its page and its sidecar. */
  public SeriesFiles warning(List<Remark> doubts) {
    told.addAll(doubts);
    return this;
  }

  /** The sidecar that will be written, to which a job may add. */
  public JsonObject sidecar() {
    return files.sidecar();
  }

  /** The names of the files that {@link #save} may write beside an image. */
  public static List<String> companions(Path image) {
    List<String> names =
        Stream.concat(REALIGNED.stream(), Stream.of(REPORT))
            .map(ending -> ImageNames.stem(image) + ending)
            .collect(Collectors.toList());
    names.add(PerfusionContext.nameFor(image));
    names.addAll(CorrectedSeries.companions(image));
    return names;
  }

  private static Path beside(Path image, String ending) {
    return image.resolveSibling(ImageNames.stem(image) + ending);
  }

  /** The page of an image that has been written. */
  public static Path pageOf(Path image) {
    Path motion = beside(image, ResultFiles.MOTION_PAGE);
    return Files.exists(motion) ? motion : beside(image, REPORT);
  }

  /** Writes the image with its {@link #companions}. */
  public void save(Path image, Progress progress) {
    save(image, null, progress);
  }

  /** The same, with any copy of the image in another format. */
  public void save(Path image, @Nullable Path copy, Progress progress) {
    Scan scan = correction.scan;
    Fit fit = correction.fit;
    SeriesPage page =
        fit == null && !reports
            ? null
            : new SeriesPage(
                scan.geometry(),
                fit == null ? Collections.nCopies(scan.volumes(), new int[0]) : fit.lostSlices);
    EddyTable eddy =
        fit != null && fit.trajectory.isDiffusion() && scan.showsAnatomy()
            ? new EddyTable(fit.trajectory)
            : null;
    VolumeStream.Mapping mapping =
        (volume, values) -> {
          float[] corrected = correction.apply(volume, values);
          if (page != null) {
            page.see(volume, values, corrected);
          }
          if (eddy != null) {
            eddy.consistency.see(volume, corrected);
          }
          return onGrid(corrected);
        };
    try (SeriesWriter writer = files.create(image, copy)) {
      if (correction.known != null && page == null) {
        writer.write(onGrid(correction.known));
      } else {
        VolumeStream.run(correction.volumes, mapping, writer, correction.remarks, progress);
      }
    }
    Path context = scan.origin.isFile() ? PerfusionContext.beside(scan.origin.image) : null;
    if (context != null) {
      TextFiles.copy(context, image.resolveSibling(PerfusionContext.nameFor(image)));
    }
    if (page != null) {
      describe(image, page, eddy);
    }
  }

  private float[] onGrid(float[] corrected) {
    return toGrid.hasSameVoxels() ? toGrid.bring(corrected) : Rows.finite(toGrid.bring(corrected));
  }

  /** Writes what is known only once every volume has passed. */
  private void describe(Path image, SeriesPage page, @Nullable EddyTable eddy) {
    Fit fit = correction.fit;
    if (fit != null) {
      MotionTable table = fit.table(correction.scan.geometry());
      table.write(beside(image, ResultFiles.MOTION_TABLE));
      JsonFiles.write(beside(image, ResultFiles.MOTION_SIDECAR), MotionTable.description());
      page.motion(table.columns(), fit.trajectory.repaired());
    }
    if (eddy != null) {
      eddy.write(beside(image, ResultFiles.EDDY_TABLE));
      eddy.addTo(page);
      sidecar().add("EpiUnwarpShells", eddy.shells());
    }
    told.addAll(correction.remarks.all());
    sidecar().add("EpiUnwarpWarnings", RemarkJson.texts(told, Severity.WARNING));
    told.addAll(correction.warningsOfField());
    TextFiles.write(
        beside(image, fit == null ? REPORT : ResultFiles.MOTION_PAGE),
        page.html(correction.scan.origin.stem(), told));

    sidecar().add("EpiUnwarpFieldWarnings", texts(correction.fieldWarnings));
    JsonFiles.write(beside(image, ".json"), sidecar());
  }

  private static JsonArray texts(List<Remark> remarks) {
    return JsonFiles.array(remarks.stream().map(Remark::toString).collect(Collectors.toList()));
  }
}
