package org.epiunwarp.job.correct;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Threads;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.StageClock;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.PointMap;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.StoredField;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.PlainStacks;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;
import org.jspecify.annotations.Nullable;

/**
 * Finds a field that needs no reversed scan, corrects one scan with it, and writes a results
 * folder, whole or not at all.
 */
public abstract class SingleScanJob<F extends Findings> {
  /** The part of the work that is done once the field is known. */
  private static final double FITTED = 0.6;

  private final Settings settings;
  private Realigning realigning = Realigning.OFF;
  private OutputType outputType = OutputType.FLOAT32;

  private final Path folder;
  private final Remarks earlier = new Remarks();
  private Function<ScanFiles, @Nullable Scan> first = files -> null;
  private boolean overwrite;
  private @Nullable PointMap points;

  SingleScanJob(Settings settings, Path folder) {
    this.settings = settings;
    this.folder = folder;
  }

  /** For a front that was given two sources, or what only a pair has a use for. */
  public static Remark takesOneScan(Option source) {
    return Refusal.BAD_OPTION.say(
        "%s takes the place of the second scan. Leave out any other source of a field and the options for a pair, or else %s.",
        source == Option.FIELDMAP ? "A gradient-echo map" : "A structural scan", source);
  }

  /** A scan to correct. Without one, the folder holds the field alone. */
  public final SingleScanJob<F> correcting(Path scan, Overrides said, Realigning how) {
    first = files -> PlainStacks.cut(single(files, scan).with(said), null, earlier);
    realigning = how;
    return this;
  }

  /** The same for a scan that is open already, with what reading it gave to say. */
  public final SingleScanJob<F> correcting(Scan scan, List<Remark> ofReading, Realigning how) {
    first = files -> PlainStacks.cut(scan, null, earlier);
    earlier.addAll(ofReading);
    realigning = how;
    return this;
  }

  public final SingleScanJob<F> outputType(OutputType type) {
    outputType = type;
    return this;
  }

  public final SingleScanJob<F> overwrite(boolean on) {
    overwrite = on;
    return this;
  }

  static Scan single(ScanFiles files, Path path) {
    List<Scan> held = files.ofOneSeries(path);
    if (held.size() > 1) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          path,
          "it holds both directions, which give the best field. Correct it with no other source.");
    }
    return held.get(0);
  }

  /** Opens the source, and adds the files that it will read to a list. */
  abstract Function<Progress, F> open(ScanFiles files, @Nullable Scan scan, List<Path> inputs);

  /** Writes the field and any scan, and gives the page. */
  abstract String write(F found, @Nullable Scan scan, StagedOutput output, Progress progress);

  /** The findings' remarks then include the scan's. */
  public final F run(Progress listener) {
    return Threads.limitedBy(settings, () -> runOnThreads(new StageClock(listener)));
  }

  private F runOnThreads(StageClock listener) {
    try (ScanFiles files = new ScanFiles(earlier, listener.part(0, 0))) {
      Scan scan = first.apply(files);
      List<Path> inputs = new ArrayList<>();
      Function<Progress, F> source = open(files, scan, inputs);
      inputs.addAll(
          scan == null ? Collections.emptyList() : ImageNames.withCompanions(scan.origin.named));
      try (StagedOutput output =
          StagedOutput.inFolder(folder, ResultFiles.all(), overwrite, inputs)) {
        F found = source.apply(listener.part(0, FITTED));
        found.remarks.addAll(earlier.all());
        JsonArray ofField = RemarkJson.texts(found.remarks, Severity.WARNING);
        TextFiles.write(
            output.file(ResultFiles.PAGE), write(found, scan, output, listener.part(FITTED, 1)));
        listener.progress(1, "Done");
        JsonObject report = CorrectJob.report(found, listener);
        report.add(StoredField.FIELD_WARNINGS, ofField);
        JsonFiles.write(output.file(ResultFiles.REPORT), report);
        output.commit();
        return found;
      }
    }
  }

  /** Writes the corrected scan, and tells the findings what there was to say of it. */
  final void save(
      SeriesCorrection correction, Findings found, StagedOutput output, Progress progress) {
    realigning.fit(progress.part(0, realigning.shareOfFit()), correction);
    new SeriesFiles(correction)
        .storedAs(outputType)
        .withoutReport()
        .warning(found.remarks.of(Severity.WARNING))
        .save(output.file(ResultFiles.FIRST), progress.part(realigning.shareOfFit(), 1));
    found.remarks.addAll(correction.remarks.all());
    outputType.offer(Stream.of(correction.scan)).ifPresent(found.remarks::add);
    points = correction.points(0, correction.scan.geometry());
  }

  /** Of the scan that was corrected. */
  public final PointMap points() {
    return Objects.requireNonNull(points);
  }
}
