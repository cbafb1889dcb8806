package org.epiunwarp.job.correct;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Threads;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.StageClock;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.StoredField;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.job.source.map.MapFindings;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.report.MapPage;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/**
 * Works out the field of a gradient-echo map, corrects any scan with it, and writes a results
 * folder, whole or not at all.
 */
public final class MapJob {
  private static final double FITTED = 0.5;

  private final Function<ScanFiles, GradientEchoMap> map;
  private final Settings settings;
  private final Path folder;
  private @Nullable Path first;
  private Overrides overrides = Overrides.NONE;
  private Realigning realigning = Realigning.OFF;
  private boolean overwrite;

  /** The map may have to be converted, for as long as the job runs. */
  public MapJob(Function<ScanFiles, GradientEchoMap> map, Settings settings, Path folder) {
    this.map = map;
    this.settings = settings;
    this.folder = folder;
  }

  /** For a front that was also given what only a pair has a use for. */
  public static Remark takesOneScan() {
    return Refusal.BAD_OPTION.say(
        "A gradient-echo map takes the place of the second scan. Leave out that scan and the options for a pair, or else %s.",
        Option.FIELDMAP);
  }

  /** A scan to correct. Without one, the folder holds the field alone. */
  public MapJob correcting(Path scan, Overrides said, Realigning how) {
    first = scan;
    overrides = said;
    realigning = how;
    return this;
  }

  public MapJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  /** The findings' remarks then include the scan's. */
  public MapFindings run(Progress listener) {
    return Threads.limitedBy(settings, () -> runOnThreads(new StageClock(listener)));
  }

  private MapFindings runOnThreads(StageClock listener) {
    try (ScanFiles files = new ScanFiles(new Remarks(), listener.part(0, 0))) {
      GradientEchoMap source = map.apply(files);
      Scan scan = first == null ? null : scan(files, first);
      List<Path> inputs = source.files();
      inputs.addAll(first == null ? Collections.emptyList() : ImageNames.withCompanions(first));
      try (StagedOutput output =
          StagedOutput.inFolder(folder, ResultFiles.all(), overwrite, inputs)) {
        MapFindings found = source.find(listener.part(0, scan == null ? 1 : FITTED));
        found.remarks.addAll(files.remarks.all());
        JsonArray ofField = RemarkJson.texts(found.remarks, Severity.WARNING);
        Consumer<MapPage> pictures =
            scan == null ? page -> {} : correct(found, scan, output, listener.part(FITTED, 1));
        writeMap(found, pictures, output);
        listener.progress(1, "Done");
        JsonObject report = CorrectJob.report(found, listener);
        report.add(StoredField.FIELD_WARNINGS, ofField);
        JsonFiles.write(output.file(ResultFiles.REPORT), report);
        output.commit();
        return found;
      }
    }
  }

  private Scan scan(ScanFiles files, Path path) {
    List<Scan> held = files.ofOneSeries(path);
    if (held.size() > 1) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          path,
          "it holds both directions, which give a better field than a map. Leave out %s.",
          Option.FIELDMAP);
    }
    return held.get(0).with(overrides);
  }

  private static void writeMap(MapFindings found, Consumer<MapPage> pictures, StagedOutput output) {
    Field field = found.field;
    Images.write(output.file(ResultFiles.MAP_FIELD), field.geometry, field.values);
    float[] magnitude = field.anatomy();
    if (magnitude != null) {
      Images.write(output.file(ResultFiles.MAP_MAGNITUDE), field.geometry, magnitude);
    }
    MapPage page =
        new MapPage(
            found.images.stream()
                .map(image -> image.origin.title)
                .collect(Collectors.joining(", ")),
            found.remarks);
    pictures.accept(page);
    TextFiles.write(
        output.file(ResultFiles.PAGE),
        page.field(field.geometry, found.estimate, magnitude).html());
  }

  /** Writes the scan and the field on its grid, and gives what adds them to the page. */
  private Consumer<MapPage> correct(
      MapFindings found, Scan scan, StagedOutput output, Progress progress) {
    SeriesCorrection correction = SeriesCorrection.of(found, scan);
    realigning.fit(progress.part(0, realigning.shareOfFit()), correction);
    new SeriesFiles(correction)
        .withoutReport()
        .save(output.file(ResultFiles.FIRST), progress.part(realigning.shareOfFit(), 1));
    found.remarks.addAll(correction.remarks.all());

    Geometry grid = scan.geometry();
    float[] hertz = correction.field();
    float[] displacement = new float[hertz.length];
    Rows.scale(displacement, (float) correction.factor(), hertz);
    Images.write(output.file(ResultFiles.FIELD), grid, hertz);
    Images.write(output.file(ResultFiles.DISPLACEMENT), grid, displacement);
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("Units", "Hz");
    JsonFiles.write(output.file(ResultFiles.FIELD_SIDECAR), sidecar);

    float[] before = correction.scan.volume(scan.clearestVolume());
    float[] after = correction.apply(scan.clearestVolume(), before);
    Images.write(output.file(ResultFiles.COMBINED), grid, after);
    float[] magnitude = found.field.anatomy();
    float[] anatomy =
        magnitude == null
            ? null
            : Regridding.between(found.field.geometry.orLike(grid), grid).bring(magnitude);
    return page -> page.run(grid, before, after, anatomy);
  }
}
