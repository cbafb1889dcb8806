package org.epiunwarp.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.MapJob;
import org.epiunwarp.job.correct.SingleScanJob;
import org.epiunwarp.job.correct.StructuralJob;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.job.source.map.GradientEchoMap;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Estimate the field from two or more scans, a gradient-echo map or a structural scan, and correct each scan.",
    customSynopsis =
        "epi-unwarp correct FIRST [SECOND [MORE...] | --fieldmap FILE... | --structural FILE] --out DIR [OPTIONS]")
final class CorrectSubcommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  private Path folder;

  @Option(names = "--overwrite", description = "Replace earlier results in it.")
  private boolean overwrite;

  @Option(
      names = "--combine-series",
      description =
          "Also combine every volume. Both series must hold the same diffusion directions.")
  private boolean combineSeries;

  @Option(names = "--itk-warps", description = "Also write each scan's warp for ITK and ANTs.")
  private boolean itkWarps;

  @Option(
      names = "--fieldmap",
      paramLabel = "FILE",
      description =
          "In place of SECOND, an image or the DICOM folder of a gradient-echo map. Repeat it for each image that does not lie beside it under BIDS' or dcm2niix's names.")
  private List<Path> map = new ArrayList<>();

  @Option(
      names = "--structural",
      paramLabel = "FILE",
      description =
          "In place of SECOND, a T1- or T2-weighted scan of the same head. Its field is weaker than a measured one.")
  private @Nullable Path structural;

  @Mixin private SeriesOptions seriesOptions;
  @Mixin private PairOptions pair;
  @Mixin private SettingsOptions settings;

  @Override
  public void run() {
    if (structural != null) {
      correctAlone(
          StructuralJob.of(structural, settings.settings(), folder),
          org.epiunwarp.remark.Option.STRUCTURAL,
          found -> String.valueOf(structural));
    } else if (!map.isEmpty()) {
      correctAlone(
          new MapJob(files -> GradientEchoMap.named(map, files), settings.settings(), folder),
          org.epiunwarp.remark.Option.FIELDMAP,
          found -> "a map of " + found.field.geometry);
    } else {
      correctPair();
    }
  }

  private void correctAlone(
      SingleScanJob<?> job, org.epiunwarp.remark.Option source, Function<Findings, String> named) {
    if (pair.saysMoreThanFirst(structural != null)
        || combineSeries
        || itkWarps
        || (structural != null && !map.isEmpty())) {
      throw new InputException(SingleScanJob.takesOneScan(source));
    }
    Findings found;
    try (ProgressBar bar = new ProgressBar(spec.commandLine().getErr())) {
      found =
          job.correcting(pair.first(), pair.ofFirst(), seriesOptions.realigning())
              .outputType(seriesOptions.outputType())
              .overwrite(overwrite)
              .run(bar);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println("Corrected " + pair.first() + " by " + named.apply(found) + ".");
    finish(found.remarks, out);
  }

  private void correctPair() {
    CorrectJob job =
        new CorrectJob(pair.request(), settings.settings(), folder)
            .overwrite(overwrite)
            .combineSeries(combineSeries)
            .realigning(seriesOptions.realigning())
            .outputType(seriesOptions.outputType())
            .itkWarps(itkWarps);
    PairFindings result;
    try (ProgressBar bar = new ProgressBar(spec.commandLine().getErr())) {
      result = job.run(bar);
    }
    summarise(result.pair, result.solution, spec.commandLine().getOut());
  }

  /** A pair is named by its first scan. */
  private static String directions(Acquisition acquisition) {
    return IntStream.range(0, acquisition.scans() > 2 ? acquisition.scans() : 1)
        .mapToObj(scan -> acquisition.direction(scan).toString())
        .collect(Collectors.joining(", "));
  }

  private void summarise(ReversedScans scans, Solution solution, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "Corrected %s along %s; the solve took %.1f s.%n",
        scans.geometry,
        directions(scans.acquisition),
        solution.facts.seconds);
    out.printf(
        Locale.ROOT,
        "The squared difference fell by %.1f%%, and the correlation went from %.3f to %.3f.%n",
        solution.ssdReductionPercent(),
        solution.before.correlation,
        solution.after.correlation);
    if (!solution.pose(1).isNone()) {
      out.printf(
          Locale.ROOT,
          "Head motion of %.2f mm and %.2f degrees was undone.%n",
          solution.pose(1).distance(),
          solution.pose(1).degrees());
    }
    finish(scans.remarks, out);
  }

  private void finish(Remarks remarks, PrintWriter out) {
    remarks.sentences(Spelling.STANDARD).forEach(out::println);
    out.println("The results are in " + folder + "; open report.html to judge them.");
    out.flush();
  }
}
