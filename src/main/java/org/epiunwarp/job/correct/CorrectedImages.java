package org.epiunwarp.job.correct;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.Correction;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.pair.Acquisition;
import org.epiunwarp.job.pair.Scan;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.job.series.CorrectionCause;
import org.epiunwarp.job.series.RawSeries;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.Unwarping;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.scan.Volumes;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;

/** Writes the corrected and combined images, holding a few volumes at a time. */
final class CorrectedImages {
  private final ScanPair pair;
  private final Correction correction;
  private final StagedOutput output;
  private final Realigning realigning;
  private final List<SeriesCorrection> series = new ArrayList<>();

  CorrectedImages(ScanPair pair, Correction correction, StagedOutput output, Realigning how) {
    this.pair = pair;
    this.correction = correction;
    this.output = output;
    realigning = how;
    float[] anatomy = Volumes.values(correction.combined());
    for (Scan scan : pair.scans.all) {
      int number = series.size();
      series.add(
          new SeriesCorrection(
              new RawSeries(scan.series, scan.sidecar, scan.gradients(), "")
                  .broughtFrom(scan.storedGeometry()),
              Unwarping.of(
                  correction.warp(number), correction.motion(number), pair.geometry, anatomy),
              new Remarks()));
    }
  }

  void write(boolean combineSeries, ProgressListener listener) {
    double fitted = realigning.shareOfFit();
    realign(new ProgressSpan(listener, 0, fitted));
    Parallel.forEach(series.size() + 1, this::writeIfReady);
    double volumes = series.stream().mapToInt(one -> one.raw.series.volumes()).sum();
    double span = (1 - fitted) / (combineSeries ? 2 : 1) / volumes;
    double done = fitted;
    for (int scan = 0; scan < series.size(); scan++) {
      double next = Math.min(1, done + span * series.get(scan).raw.series.volumes());
      if (!isReady(scan)) {
        stream(scan, new ProgressSpan(listener, done, next));
      }
      passOnRemarks(scan);
      done = next;
    }
    if (combineSeries) {
      writeCombinedSeries(new ProgressSpan(listener, done, 1));
    }
    if (realigning == Realigning.OFF && volumes > series.size()) {
      pair.remarks.add(Realigning.offer());
    }
  }

  /** Two neighbours are fitted together if they are the two directions of one axis and one grid. */
  private void realign(ProgressListener listener) {
    Acquisition acquisition = pair.acquisition;
    for (int scan = 0; scan < series.size(); ) {
      boolean twins =
          scan + 1 < series.size()
              && acquisition.direction(scan).axis == acquisition.direction(scan + 1).axis
              && acquisition.factor(scan) * acquisition.factor(scan + 1) < 0
              && pair.scans.all.get(scan).hasFirstsVoxels()
              && pair.scans.all.get(scan + 1).hasFirstsVoxels();
      int end = scan + (twins ? 2 : 1);
      SeriesCorrection.realign(
          realigning,
          new ProgressSpan(listener, (double) scan / series.size(), (double) end / series.size()),
          series.subList(scan, end).toArray(new SeriesCorrection[0]));
      scan = end;
    }
  }

  /** The estimate has corrected a scan of one volume already. */
  private boolean isReady(int scan) {
    return series.get(scan).raw.series.volumes() == 1 && realigning == Realigning.OFF;
  }

  /** After the last scan comes the combined image. */
  private void writeIfReady(int scan) {
    if (scan == series.size()) {
      float[] values = Volumes.values(correction.combined());
      Series one = Volumes.series(ResultFiles.COMBINED, pair.geometry, values);
      try (SeriesWriter writer =
          create(ResultFiles.COMBINED, new CorrectedSeries(one, Sidecar.EMPTY), one)) {
        writer.write(values);
      }
    } else if (isReady(scan)) {
      try (SeriesWriter writer = create(scan)) {
        writer.write(Volumes.values(correction.corrected(scan)));
      }
    }
  }

  private void stream(int scan, ProgressListener listener) {
    SeriesCorrection one = series.get(scan);
    try (SeriesWriter writer = create(scan)) {
      one.write(writer, listener);
    }
    one.motion().ifPresent(table -> table.write(output.file(ResultFiles.motionTable(scan))));
    one.page().ifPresent(html -> TextFiles.write(output.file(ResultFiles.motionPage(scan)), html));
  }

  private void writeCombinedSeries(ProgressListener listener) {
    CombinedSeries combined = new CombinedSeries(pair, correction);
    Series first = pair.firstSeries();
    CorrectedSeries files = new CorrectedSeries(first, Sidecar.EMPTY);
    files.gradients(CombinedSeries.gradients(series.get(0).gradients(), series.get(1).gradients()));
    try (SeriesWriter writer = create(ResultFiles.COMBINED_SERIES, files, first)) {
      if (realigning == Realigning.OFF) {
        combined.restore(writer, listener);
      } else {
        combined.merge(
            Images.open(output.file(ResultFiles.FIRST)),
            Images.open(output.file(ResultFiles.SECOND)),
            writer,
            listener);
      }
    }
  }

  /** The pair has spoken of a scan's mark, its table and what its grid does not cover. */
  private void passOnRemarks(int number) {
    Scan scan = pair.scans.all.get(number);
    for (Remark remark : series.get(number).remarks.all()) {
      boolean said =
          remark.cause == CorrectionCause.ALREADY_CORRECTED
              || (remark.cause == CorrectionCause.SERIES_INCOMPLETE && scan.isInterpolated());
      if (!said) {
        pair.remarks.add(remark.subject().isPresent() ? remark : remark.about(scan.name()));
      }
    }
  }

  /** The sidecar gives the encoding as it was taken, which an option or a table may have set. */
  private SeriesWriter create(int scan) {
    CorrectedSeries files = series.get(scan).files();
    JsonObject sidecar = files.sidecar();
    Acquisition acquisition = pair.acquisition;
    if (!acquisition.polarityAssumed) {
      sidecar.addProperty("PhaseEncodingDirection", acquisition.direction(scan).toString());
    }
    if (acquisition.hasReadouts() && !sidecar.has("EstimatedTotalReadoutTime")) {
      sidecar.addProperty("TotalReadoutTime", acquisition.readout(scan));
    }
    return create(ResultFiles.corrected(scan), files, series.get(scan).raw.series);
  }

  /** The names are fixed, so a TIFF input gets a TIFF copy beside the NIfTI file. */
  private SeriesWriter create(String name, CorrectedSeries files, Series like) {
    SeriesWriter nifti = files.create(output.file(name));
    if (!ImageNames.isTiff(pair.scans.first.request.file)) {
      return nifti;
    }
    Header header = like.header().markedCorrected();
    SeriesWriter tiff =
        Images.create(
            output.file(ResultFiles.tiff(name)),
            pair.geometry,
            like.volumes(),
            like.repetitionTime(),
            header);
    return new SeriesWriter() {
      @Override
      public void write(float[] volume) {
        nifti.write(volume);
        tiff.write(volume);
      }

      @Override
      public void close() {
        try {
          nifti.close();
        } finally {
          tiff.close();
        }
      }
    };
  }
}
