package org.epiunwarp.job.correct;

import java.util.concurrent.atomic.AtomicLong;
import org.epiunwarp.Correction;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.Warp;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.pair.Scan;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.scan.Volumes;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;

/** Writes the corrected and combined images, holding one volume of each series at a time. */
final class CorrectedImages {
  private final ScanPair pair;
  private final Correction correction;
  private final StagedOutput output;
  private final AtomicLong missing = new AtomicLong();

  CorrectedImages(ScanPair pair, Correction correction, StagedOutput output) {
    this.pair = pair;
    this.correction = correction;
    this.output = output;
  }

  void write(boolean combineSeries, ProgressListener listener) {
    try (SeriesWriter combined = create(ResultFiles.COMBINED, 1, 0, Header.EMPTY)) {
      combined.write(Volumes.values(correction.combined()));
    }
    Series series = pair.firstSeries();
    int volumes = Math.max(series.volumes(), pair.secondSeries().volumes());
    try (Side first = new Side(true);
        Side second = new Side(false);
        SeriesWriter combined =
            combineSeries
                ? create(
                    ResultFiles.COMBINED_SERIES, volumes, series.repetitionTime(), series.header())
                : null) {
      for (int volume = 0; volume < volumes; volume++) {
        listener.progress((double) volume / volumes, "Writing");
        Parallel.forEach(2, side -> (side == 0 ? first : second).correctNext());
        if (combined != null) {
          combined.write(
              Volumes.values(
                  correction.combine(
                      Volumes.image(first.raw, pair.geometry),
                      Volumes.image(second.raw, pair.geometry))));
        }
      }
    }
    if (missing.get() > 0) {
      pair.remarks.add(
          ResultCause.MISSING_IN_SERIES.say(
              "In the volumes not used for the estimate, "
                  + missing
                  + " voxels are NaN or infinite. They count as zero."));
    }
  }

  /** The names are fixed, so a TIFF input gets a TIFF copy beside the NIfTI file. */
  private SeriesWriter create(String name, int volumes, double repetitionTime, Header header) {
    SeriesWriter nifti =
        Images.create(
            output.file(name), pair.geometry, volumes, repetitionTime, header.markedCorrected());
    if (!ImageNames.isTiff(pair.scans.first.request.file)) {
      return nifti;
    }
    SeriesWriter tiff =
        Images.create(
            output.file(ResultFiles.tiff(name)),
            pair.geometry,
            volumes,
            repetitionTime,
            header.markedCorrected());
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

  /** One scan on its way from its file to its corrected file. */
  private final class Side implements AutoCloseable {
    /** The latest volume, uncorrected. */
    final float[] raw;

    private final boolean isFirst;
    private final Scan scan;
    private final SeriesWriter writer;
    private final Series.Reader reader;
    private int done;

    Side(boolean isFirst) {
      this.isFirst = isFirst;
      scan = isFirst ? pair.scans.first : pair.scans.second;
      Series series = scan.series;
      float[] mean = isFirst ? pair.first() : pair.second();
      raw = series.volumes() == 1 ? mean : new float[mean.length];
      writer =
          create(
              isFirst ? ResultFiles.FIRST : ResultFiles.SECOND,
              series.volumes(),
              series.repetitionTime(),
              series.header());
      reader = series.open();
    }

    void correctNext() {
      if (done == scan.series.volumes()) {
        return;
      }
      if (scan.series.volumes() == 1) {
        writer.write(
            Volumes.values(isFirst ? correction.firstCorrected() : correction.secondCorrected()));
      } else {
        Warp warp = isFirst ? correction.firstWarp() : correction.secondWarp();
        writer.write(Volumes.values(warp.apply(Volumes.image(reader.read(raw), pair.geometry))));
        missing.addAndGet(scan.chosen.get(done) ? 0 : Volumes.countMissing(raw));
      }
      done++;
    }

    @Override
    public void close() {
      try {
        writer.close();
      } finally {
        reader.close();
      }
    }
  }
}
