package org.epiunwarp.job.correct;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Threads;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.StageClock;
import org.epiunwarp.job.Version;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.reversed.DiffusionMatch;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.report.ConvergenceTable;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.StagedOutput;

/**
 * Corrects a pair of files and writes a results folder, whole or not at all.
 *
 * <pre>{@code
 * new CorrectJob(new ReversedRequest(up, down), settings, folder).overwrite(true).run(listener)
 * }</pre>
 */
public final class CorrectJob {
  private static final double READ = 0.05;
  private static final double SOLVED = 0.8;
  private static final double SOLVED_BEFORE_REALIGNING = 0.2;
  private static final double ALL_BUT_REPORTS = 0.98;

  private final ReversedRequest request;
  private final Settings settings;
  private final Path folder;
  private final Remarks earlier = new Remarks();
  private boolean overwrite;
  private boolean combineSeries;
  private boolean itkWarps;
  private boolean images = true;
  private Realigning realigning = Realigning.OFF;
  private OutputType outputType = OutputType.FLOAT32;

  public CorrectJob(ReversedRequest request, Settings settings, Path folder) {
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

  public CorrectJob outputType(OutputType type) {
    outputType = type;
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

  public PairFindings run(Progress listener) {
    return Threads.limitedBy(settings, () -> runOnThreads(new StageClock(listener)));
  }

  private PairFindings runOnThreads(StageClock listener) {
    Remarks conversion = new Remarks();
    try (StagedOutput output =
            StagedOutput.inFolder(folder, ResultFiles.all(), overwrite, request.files());
        ScanFiles files = new ScanFiles(conversion, listener.part(0, READ));
        Drawings drawings = new Drawings()) {

      ReversedRequest readable = request.converted(files);
      listener.progress(0, "Reading");
      ReversedScans pair = new ReversedScans(readable, settings);
      pair.remarks.addAll(earlier.all());
      pair.remarks.addAll(conversion.all());
      if (combineSeries) {
        DiffusionMatch.require(pair);
      } else if (DiffusionMatch.isWorthOffering(pair)) {
        pair.remarks.add(
            ResultCause.COULD_COMBINE_SERIES.say(
                "Both series hold the same diffusion directions; %s would combine every volume.",
                Option.COMBINE_SERIES));
      }
      double solved = realigning == Realigning.OFF ? SOLVED : SOLVED_BEFORE_REALIGNING;
      PairFindings found = pair.find(listener.part(READ, solved));
      Solution solution = found.solution;
      FieldFiles.checkForEddy(pair);
      // Realigning may yet warn, and the page's banner must know.
      Future<Drawings.Finished> drawing =
          realigning == Realigning.OFF ? drawings.start(pair, solution) : null;
      Progress writing = listener.part(solved, 1);
      writing.progress(0, "Writing");
      Parallel.all(
          () -> writeImages(found, output, writing.part(0, ALL_BUT_REPORTS)),
          () -> writeField(found, output),
          () -> writeHistory(solution, output));
      drawing = drawing != null ? drawing : drawings.start(pair, solution);
      Drawings.write(drawing, output, pair.remarks);
      writing.progress(1, "Done");
      JsonFiles.write(output.file(ResultFiles.REPORT), report(found, listener));
      output.commit();
      return found;
    }
  }

  private void writeImages(PairFindings found, StagedOutput output, Progress progress) {
    if (images) {
      CorrectedImages files = new CorrectedImages(found, output, realigning, outputType);
      Parallel.all(() -> files.writeScans(combineSeries, progress), files::writeCombined);
    } else {
      Images.write(output.file(ResultFiles.COMBINED), found.pair.geometry, found.solution.combined);
    }
  }

  private void writeField(PairFindings found, StagedOutput output) {
    FieldFiles.write(found.pair, found.field.values, output);
    for (int scan = 0; itkWarps && scan < found.acquisition.scans(); scan++) {
      ItkWarp.write(
          output.file(ResultFiles.warp(scan)),
          found.field,
          found.acquisition,
          scan,
          found.pair.scans.get(scan).geometry());
    }
  }

  static JsonObject report(Findings found, StageClock clock) {
    JsonObject report = new JsonObject();
    report.addProperty("version", Version.NUMBER);
    found.addTo(report);
    report.add("stage_seconds", clock.seconds());
    RemarkJson.addTo(report, found.remarks);
    return report;
  }

  private static void writeHistory(Solution solution, StagedOutput output) {
    Csv table = Csv.commaSeparated();
    for (List<String> row : ConvergenceTable.rows(solution.history)) {
      table.row(row);
    }
    table.write(output.file(ResultFiles.HISTORY));
  }
}
