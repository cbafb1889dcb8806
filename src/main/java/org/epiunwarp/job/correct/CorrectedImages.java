package org.epiunwarp.job.correct;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/** Applies a field to the scans that gave it, and writes them and their combination on its grid. */
final class CorrectedImages {
  private final PairFindings found;
  private final Geometry grid;
  private final StagedOutput output;
  private final Realigning realigning;
  private final OutputType outputType;
  private final List<SeriesCorrection> series = new ArrayList<>();

  CorrectedImages(
      PairFindings found, StagedOutput output, Realigning realigning, OutputType outputType) {
    this.outputType = outputType;
    this.found = found;
    this.output = output;
    this.realigning = realigning;
    grid = found.field.geometry;
    for (Scan scan : found.pair.scans) {
      // A change of storage order loses nothing, and lets two directions be fitted together.
      Regridding toGrid = Regridding.between(scan.geometry(), grid);
      series.add(
          SeriesCorrection.ofOwn(
              found.field, toGrid.hasSameVoxels() ? scan.on(toGrid) : scan, series.size()));
    }
    for (int scan = 0; scan < series.size(); scan++) {
      if (found.pair.isOwnMean(scan)) {
        series.get(scan).reuse(found.solution.corrected(scan));
      }
    }
    series.forEach(one -> one.fieldWarnings.addAll(found.remarks.of(Severity.WARNING)));
  }

  void writeScans(boolean combineSeries, Progress progress) {
    double done = realigning.shareOfFit();
    realign(progress.part(0, done));
    double volumes = series.stream().mapToInt(one -> one.scan.volumes()).sum();
    double span = (1 - done) / (combineSeries ? 2 : 1) / volumes;
    List<Scan> results = new ArrayList<>();
    for (SeriesCorrection one : series) {
      double next = Math.min(1, done + span * one.scan.volumes());
      results.add(save(results.size(), progress.part(done, next)));
      one.remarks
          .all()
          .forEach(
              remark ->
                  found.remarks.add(
                      remark.subject().isPresent() ? remark : remark.about(one.scan.name())));
      done = next;
    }

    if (combineSeries) {
      writeCombinedSeries(results, progress.part(done, 1));
    }
    if (realigning == Realigning.OFF && volumes > series.size()) {
      found.remarks.add(Realigning.offer());
    }
    outputType.offer(results.stream()).ifPresent(found.remarks::add);
  }

  /** Always as floats, since later series are checked against it. */
  void writeCombined() {
    float[] combined = found.solution.combined;
    try (SeriesWriter writer =
        create(
            ResultFiles.COMBINED,
            Series.of(ResultFiles.COMBINED, grid, combined),
            GradientTable.NONE,
            OutputType.FLOAT32)) {
      writer.write(combined);
    }
  }

  /** Two neighbours are fitted together if they are the two directions of one axis and one grid. */
  private void realign(Progress progress) {
    Acquisition acquisition = found.acquisition;
    for (int scan = 0; scan < series.size(); ) {
      boolean twins =
          scan + 1 < series.size()
              && acquisition.direction(scan).axis == acquisition.direction(scan + 1).axis
              && acquisition.factor(scan) * acquisition.factor(scan + 1) < 0
              && isOnGrid(scan)
              && isOnGrid(scan + 1);
      int end = scan + (twins ? 2 : 1);
      realigning.fit(
          progress.part((double) scan / series.size(), (double) end / series.size()),
          series.subList(scan, end).toArray(new SeriesCorrection[0]));
      scan = end;
    }
  }

  private boolean isOnGrid(int scan) {
    return series.get(scan).scan.geometry().isSameAs(grid);
  }

  /** The sidecar gives the encoding as it was taken, which an option or a table may have set. */
  private Scan save(int scan, Progress progress) {
    SeriesFiles files =
        new SeriesFiles(series.get(scan), grid).storedAs(outputType).withoutReport();
    Acquisition acquisition = found.acquisition;
    if (!acquisition.polarityAssumed) {
      files.sidecar().addProperty("PhaseEncodingDirection", acquisition.direction(scan).toString());
    }
    if (acquisition.hasReadouts() && !files.sidecar().has("EstimatedTotalReadoutTime")) {
      files.sidecar().addProperty("TotalReadoutTime", acquisition.readout(scan));
    }
    String name = ResultFiles.corrected(scan);
    files.save(output.file(name), tiffCopy(name), progress);
    return files.result;
  }

  private void writeCombinedSeries(List<Scan> results, Progress progress) {
    CombinedSeries combined = new CombinedSeries(found.pair, found.solution);
    try (SeriesWriter writer =
        create(
            ResultFiles.COMBINED_SERIES,
            results.get(0).series(),
            CombinedSeries.gradients(results.get(0).gradients(), results.get(1).gradients()),
            outputType)) {
      if (realigning == Realigning.OFF) {
        combined.restore(writer, progress);
      } else {
        combined.merge(
            Images.open(output.file(ResultFiles.FIRST)),
            Images.open(output.file(ResultFiles.SECOND)),
            writer,
            progress);
      }
    }
  }

  private SeriesWriter create(String name, Series like, GradientTable gradients, OutputType type) {
    CorrectedSeries files = new CorrectedSeries(Scan.of(like).with(gradients));
    type.choose(files, like, found.remarks);
    return files.create(output.file(name), tiffCopy(name));
  }

  /** The names are fixed, so a TIFF input gets a TIFF copy beside the NIfTI file. */
  private @Nullable Path tiffCopy(String name) {
    return ImageNames.isTiff(series.get(0).scan.origin.named)
        ? output.file(ResultFiles.tiff(name))
        : null;
  }
}
