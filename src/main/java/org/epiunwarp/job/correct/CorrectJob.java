package org.epiunwarp.job.correct;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.epiunwarp.Correction;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.StageClock;
import org.epiunwarp.job.Threads;
import org.epiunwarp.job.pair.DiffusionMatch;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.report.ConvergenceTable;
import org.epiunwarp.scan.Volumes;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.StagedOutput;

/**
 * Corrects a pair of files and writes a results folder, whole or not at all.
 *
 * <pre>{@code
 * new CorrectJob(new PairRequest(up, down), settings, folder).overwrite(true).run(listener)
 * }</pre>
 */
public final class CorrectJob {
  private static final double READ = 0.05;
  private static final double SOLVED = 0.8;
  private static final double SOLVED_BEFORE_REALIGNING = 0.2;
  private static final double ALL_BUT_REPORTS = 0.98;

  private final PairRequest request;
  private final Settings settings;
  private final Path folder;
  private final Remarks earlier = new Remarks();
  private boolean overwrite;
  private boolean combineSeries;
  private boolean itkWarps;
  private boolean images = true;
  private Realigning realigning = Realigning.OFF;

  /** What a finished job found. The pair's remarks include the correction's warnings. */
  public static final class Result {
    public final ScanPair pair;
    public final Correction correction;

    Result(ScanPair pair, Correction correction) {
      this.pair = pair;
      this.correction = correction;
    }
  }

  public CorrectJob(PairRequest request, Settings settings, Path folder) {
    this.request = request;
    this.settings = settings;
    this.folder = folder;
  }

  /** Whether to replace earlier results in the folder. */
  public CorrectJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  /** Whether to combine every volume of the first series with the same of the second. */
  public CorrectJob combineSeries(boolean on) {
    combineSeries = on;
    return this;
  }

  /** Whether to write each scan's warp for ITK and ANTs. */
  public CorrectJob itkWarps(boolean on) {
    itkWarps = on;
    return this;
  }

  /**
   * Whether to write the corrected scans, or only the field, the combined image and the reports.
   */
  public CorrectJob images(boolean on) {
    images = on;
    return this;
  }

  /** Whether to undo the motion within each series too. */
  public CorrectJob realigning(Realigning how) {
    realigning = how;
    return this;
  }

  /** Adds what reading scans that are open already gave to say, so that the reports have it. */
  public CorrectJob remarks(List<Remark> ofReading) {
    earlier.addAll(ofReading);
    return this;
  }

  public Result run(ProgressListener listener) {
    return Threads.limitedBy(settings, () -> runOnThreads(new StageClock(listener)));
  }

  private Result runOnThreads(StageClock listener) {
    Remarks conversion = new Remarks();
    try (StagedOutput output =
            StagedOutput.inFolder(folder, ResultFiles.all(), overwrite, request.files());
        ScanFiles files = new ScanFiles(conversion, new ProgressSpan(listener, 0, READ));
        Drawings drawings = new Drawings()) {
      drawings.warmUp();
      PairRequest readable = request.converted(files);
      listener.progress(0, "Reading");
      ScanPair pair = new ScanPair(readable, settings);
      pair.remarks.addAll(earlier.all());
      pair.remarks.addAll(conversion.all());
      if (combineSeries) {
        DiffusionMatch.require(pair.scans);
      } else if (DiffusionMatch.isWorthOffering(pair.scans)) {
        pair.remarks.add(
            ResultCause.COULD_COMBINE_SERIES.say(
                "Both series hold the same diffusion directions; %s would combine every volume.",
                Option.COMBINE_SERIES));
      }
      double solved = realigning == Realigning.OFF ? SOLVED : SOLVED_BEFORE_REALIGNING;
      Correction correction = pair.correct(settings, new ProgressSpan(listener, READ, solved));
      pair.remarks.addAll(correction.remarks());
      FieldFiles.checkForEddy(pair);
      // Realigning may yet warn, and the page's banner must know.
      Future<Drawings.Finished> drawing =
          realigning == Realigning.OFF ? drawings.start(pair, correction) : null;
      ProgressListener writing = new ProgressSpan(listener, solved, 1);
      writing.progress(0, "Writing");
      if (images) {
        new CorrectedImages(pair, correction, output, realigning)
            .write(combineSeries, new ProgressSpan(writing, 0, ALL_BUT_REPORTS));
      } else {
        Images.write(
            output.file(ResultFiles.COMBINED),
            pair.geometry,
            Volumes.values(correction.combined()));
      }
      drawing = drawing != null ? drawing : drawings.start(pair, correction);
      writeField(pair, correction, output);
      writeHistory(correction, output);
      Drawings.write(drawing, output, pair.remarks);
      writing.progress(1, "Done");
      JsonFiles.write(output.file(ResultFiles.REPORT), JsonReport.of(pair, correction, listener));
      output.commit();
      return new Result(pair, correction);
    }
  }

  private void writeField(ScanPair pair, Correction correction, StagedOutput output) {
    float[] displacement = Volumes.values(correction.displacement());
    FieldFiles.write(pair, displacement, output);
    FieldRecord record = new FieldRecord(pair.acquisition, correction);
    for (int scan = 0; itkWarps && scan < pair.acquisition.scans(); scan++) {
      ItkWarp.write(
          output.file(ResultFiles.warp(scan)),
          pair.geometry,
          displacement,
          pair.scans.all.get(scan).worldStep(pair.acquisition.direction(scan).axis),
          record.factor(scan),
          record.motion(scan));
    }
  }

  private static void writeHistory(Correction correction, StagedOutput output) {
    Csv table = Csv.commaSeparated();
    for (List<String> row : ConvergenceTable.rows(correction.history())) {
      table.row(row);
    }
    table.write(output.file(ResultFiles.HISTORY));
  }
}
