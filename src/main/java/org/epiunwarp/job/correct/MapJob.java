package org.epiunwarp.job.correct;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.job.source.map.MapFindings;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.report.MapPage;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/** The job for a gradient-echo map. */
public final class MapJob extends SingleScanJob<MapFindings> {
  private final Function<ScanFiles, GradientEchoMap> map;

  /** The map may have to be converted, for as long as the job runs. */
  public MapJob(Function<ScanFiles, GradientEchoMap> map, Settings settings, Path folder) {
    super(settings, folder);
    this.map = map;
  }

  @Override
  Function<Progress, MapFindings> open(ScanFiles files, @Nullable Scan scan, List<Path> inputs) {
    GradientEchoMap source = map.apply(files);
    inputs.addAll(source.files());
    return source::find;
  }

  @Override
  String write(MapFindings found, @Nullable Scan scan, StagedOutput output, Progress progress) {
    Consumer<MapPage> pictures = scan == null ? page -> {} : correct(found, scan, output, progress);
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
    return page.field(field.geometry, found.estimate, magnitude).html();
  }

  /** Writes the scan and the field on its grid, and gives what adds them to the page. */
  private Consumer<MapPage> correct(
      MapFindings found, Scan scan, StagedOutput output, Progress progress) {
    SeriesCorrection correction = SeriesCorrection.of(found, scan);
    save(correction, found, output, progress);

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
