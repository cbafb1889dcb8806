package org.epiunwarp.job.correct;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.Version;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.report.ConvergencePlot;
import org.epiunwarp.report.ReportPage;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.StagedOutput;

/** The plot and the page. Each is drawn on a thread of its own while the job writes. */
final class Drawings implements AutoCloseable {
  private final ExecutorService painter =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "EPI Unwarp drawings");
            thread.setDaemon(true);
            return thread;
          });

  /** The two files' content. */
  static final class Finished {
    final byte[] plot;
    final String page;

    Finished(byte[] plot, String page) {
      this.plot = plot;
      this.page = page;
    }
  }

  Future<Finished> start(ReversedScans pair, Solution solution) {
    ReportPage page =
        new ReportPage(solution, pair.mean(0), pair.mean(1), pair.geometry.spacing())
            .names(pair.scans.get(0).origin.title, pair.scans.get(1).origin.title)
            .version(Version.NUMBER)
            .signedReadout(pair.acquisition.voxelsPerHz())
            .warnings(pair.remarks.texts(Severity.WARNING, Spelling.STANDARD))
            .fact(
                "Volumes used",
                IntStream.range(0, pair.scans.size())
                    .mapToObj(
                        scan ->
                            pair.used(scan).cardinality() + " of " + pair.scans.get(scan).volumes())
                    .collect(Collectors.joining(", and ")));
    for (int scan = 2; scan < pair.scans.size(); scan++) {
      page.fact(
          "The " + ScanNames.of(scan) + " scan",
          String.format(
              Locale.ROOT,
              "%s, along %s; moved by %.2f mm and %.2f degrees",
              pair.scans.get(scan).origin.title,
              pair.acquisition.direction(scan),
              solution.pose(scan).distance(),
              solution.pose(scan).degrees()));
    }
    if (pair.geometry.isOriented()) {
      page.affine(rows(pair.geometry.affine()));
    }
    List<String> notes = pair.remarks.texts(Severity.NOTE, Spelling.STANDARD);
    if (!notes.isEmpty()) {
      page.fact("Notes", String.join(" ", notes));
    }
    CompletableFuture<byte[]> plot =
        CompletableFuture.supplyAsync(() -> ConvergencePlot.png(solution.history), painter);
    return plot.thenCombine(
        CompletableFuture.supplyAsync(() -> page.html(plot::join), painter), Finished::new);
  }

  /** A Java without its graphics libraries costs the pictures but not the correction. */
  static void write(Future<Finished> drawing, StagedOutput output, Remarks remarks) {
    Path plot = output.file(ResultFiles.PLOT);
    try {
      Finished finished = drawing.get();
      Files.write(plot, finished.plot);
      TextFiles.write(output.file(ResultFiles.PAGE), finished.page);
    } catch (ExecutionException e) {
      remarks.add(
          ResultCause.NO_PICTURES.say(
              "The plot and the page could not be drawn (%s). The other results are complete.",
              String.valueOf(e.getCause())));
    } catch (IOException e) {
      throw Failures.writing(plot, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The job was cancelled.");
    }
  }

  private static double[][] rows(Affine affine) {
    double[][] rows = new double[3][4];
    for (int i = 0; i < 12; i++) {
      rows[i / 4][i % 4] = affine.get(i / 4, i % 4);
    }
    return rows;
  }

  @Override
  public void close() {
    painter.shutdown();
  }
}
