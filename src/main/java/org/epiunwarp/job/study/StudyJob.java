package org.epiunwarp.job.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Threads;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.report.Png;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.StagedOutput;
import org.epiunwarp.study.Finding;
import org.epiunwarp.study.Study;

/** Repeats the paper's experiments, and writes each as CSV and PNG: all of them, or none. */
public final class StudyJob {
  private final Settings settings;
  private final Path folder;
  private boolean overwrite;

  /** The preset is the paper's, unless the settings choose one. */
  public StudyJob(Settings settings, Path folder) {
    this.settings = settings;
    this.folder = folder;
  }

  /** Whether to replace an earlier study in the folder. */
  public StudyJob overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  /** Studies a pair of files, and adds what there is to say about them to the remarks. */
  public List<Finding> run(ReversedRequest request, Remarks remarks, Progress listener) {
    try (ScanFiles files = new ScanFiles(remarks, listener)) {
      return write(request.files(), () -> study(request.converted(files), remarks, listener));
    }
  }

  /** Studies a pair that is in memory. */
  public List<Finding> run(Study study, Progress listener) {
    return write(Collections.emptyList(), () -> study.run(settings, listener));
  }

  private List<Finding> study(ReversedRequest request, Remarks remarks, Progress listener) {
    listener.progress(0, "Reading");
    // Gauss-Newton needs the most memory.
    ReversedScans pair = new ReversedScans(request, settings.with(Setting.SOLVER, Solver.GN));
    if (pair.scans.size() > 2) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "The paper's experiments take one pair, and here are %d scans. Give two.",
              pair.scans.size()));
    }
    remarks.addAll(pair.remarks.all());
    Study study =
        new Study(
            pair.mean(0),
            pair.mean(1),
            pair.geometry.size(),
            pair.geometry.spacing(),
            pair.acquisition.direction(0).axis,
            -pair.acquisition.factor(1));
    return pair.named(() -> study.run(settings, listener));
  }

  private List<Finding> write(List<Path> inputs, Supplier<List<Finding>> work) {
    List<String> names = new ArrayList<>();
    for (String name : Study.NAMES) {
      names.add(name + ".png");
      names.add(name + ".csv");
    }
    try (StagedOutput output = StagedOutput.inFolder(folder, names, overwrite, inputs)) {
      List<Finding> findings = Threads.limitedBy(settings, work);
      for (Finding finding : findings) {
        Csv table = Csv.commaSeparated();
        finding.rows.forEach(table::row);
        table.write(output.file(finding.name + ".csv"));
        Path picture = output.file(finding.name + ".png");
        try {
          Files.write(picture, Png.encode(finding.picture));
        } catch (IOException e) {
          throw Failures.writing(picture, e);
        }
      }
      output.commit();
      return findings;
    }
  }
}
