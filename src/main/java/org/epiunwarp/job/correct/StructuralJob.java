package org.epiunwarp.job.correct;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.structural.StructuralFindings;
import org.epiunwarp.job.source.structural.StructuralScan;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.report.StructuralPage;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/** The job for a structural scan. */
public final class StructuralJob extends SingleScanJob<StructuralFindings> {
  private final BiFunction<ScanFiles, @Nullable Scan, StructuralScan> source;

  private StructuralJob(
      BiFunction<ScanFiles, @Nullable Scan, StructuralScan> source,
      Settings settings,
      Path folder) {
    super(settings, folder);
    this.source = source;
  }

  /** Fits the field to the scan that it is given to correct. */
  public static StructuralJob of(Path structural, Settings settings, Path folder) {
    return new StructuralJob(
        (files, scan) ->
            new StructuralScan(Objects.requireNonNull(scan), single(files, structural), settings),
        settings,
        folder);
  }

  public static StructuralJob of(Scan scan, Scan structural, Settings settings, Path folder) {
    return new StructuralJob(
        (files, corrected) -> new StructuralScan(scan, structural, settings), settings, folder);
  }

  @Override
  Function<Progress, StructuralFindings> open(
      ScanFiles files, @Nullable Scan scan, List<Path> inputs) {
    StructuralScan opened = source.apply(files, scan);
    inputs.addAll(opened.files());
    return opened::find;
  }

  @Override
  String write(
      StructuralFindings found, @Nullable Scan scan, StagedOutput output, Progress progress) {
    Field field = found.field;
    if (scan != null) {
      save(SeriesCorrection.ofOwn(field, scan.mended(found.remarks), 0), found, output, progress);
    }
    float[] corrected = Objects.requireNonNull(field.anatomy());
    Images.write(output.file(ResultFiles.COMBINED), field.geometry, corrected);
    Images.write(output.file(ResultFiles.STRUCTURAL), field.geometry, found.estimate.structural);
    FieldFiles.write(
        field.geometry, Objects.requireNonNull(field.acquisition), field.values, output);
    return StructuralPage.html(
        found.scan.origin.title + " and " + found.structural.origin.title,
        field.geometry,
        found.mean,
        corrected,
        found.estimate,
        found.remarks);
  }
}
