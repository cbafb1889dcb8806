package org.epiunwarp.job.correct;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.epiunwarp.Correction;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.StageClock;
import org.epiunwarp.job.Threads;
import org.epiunwarp.job.pair.DiffusionMatch;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.remark.Option;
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

  private final PairRequest request;
  private final Settings settings;
  private final Path folder;
  private boolean overwrite;
  private boolean combineSeries;
  private boolean itkWarps;
  private boolean images = true;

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

  public Result run(ProgressListener listener) {
    return Threads.limitedBy(settings, () -> runOnThreads(new StageClock(listener)));
  }

  private Result runOnThreads(StageClock listener) {
    try (StagedOutput output =
            StagedOutput.inFolder(folder, ResultFiles.ALL, overwrite, request.files());
        Drawings drawings = new Drawings()) {
      drawings.warmUp();
      listener.progress(0, "Reading");
      ScanPair pair = new ScanPair(request, settings);
      if (combineSeries) {
        DiffusionMatch.require(pair.scans);
      } else if (DiffusionMatch.isWorthOffering(pair.scans)) {
        pair.remarks.add(
            ResultCause.COULD_COMBINE_SERIES.say(
                "Both series hold the same diffusion directions; %s would combine every volume.",
                Option.COMBINE_SERIES));
      }
      Correction correction = pair.correct(settings, new ProgressSpan(listener, READ, SOLVED));
      pair.remarks.addAll(correction.remarks());
      Future<Drawings.Finished> drawing = drawings.start(pair, correction);
      ProgressListener writing = new ProgressSpan(listener, SOLVED, 1);
      writing.progress(0, "Writing");
      if (images) {
        new CorrectedImages(pair, correction, output).write(combineSeries, writing);
      } else {
        Images.write(
            output.file(ResultFiles.COMBINED),
            pair.geometry,
            Volumes.values(correction.combined()));
      }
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
    if (itkWarps) {
      int axis = correction.axis();
      ItkWarp.write(
          output.file(ResultFiles.FIRST_WARP),
          pair.geometry,
          displacement,
          axis,
          1,
          HeadMotion.NONE);
      ItkWarp.write(
          output.file(ResultFiles.SECOND_WARP),
          pair.geometry,
          displacement,
          axis,
          correction.secondFactor(),
          correction.motion());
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
