package org.epiunwarp.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import org.epiunwarp.InputException;
import org.epiunwarp.job.apply.ApplyJob;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.scan.Values;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = "Correct another series, or a mask, with a field that is already known.",
    customSynopsis =
        "epi-unwarp apply SERIES [--field DIR] [--as first|second] --out FILE [OPTIONS]")
final class ApplySubcommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "SERIES",
      description =
          "A scan on any grid, 3D or 4D: a NIfTI, TIFF, DICOM or PAR file, or the folder of a DICOM series or a ParaVision scan.")
  private Path series;

  @Option(
      names = "--field",
      paramLabel = "DIR",
      description =
          "A folder that \"correct\" wrote, or an image of the field in Hz. Without one, --realign undoes motion and eddy currents alone.")
  private @Nullable Path field;

  @Option(
      names = "--as",
      paramLabel = "first|second|...",
      description =
          "The scan of the pair that SERIES is like, in head position and in whatever its sidecar leaves open. Default: the one with its direction.")
  private @Nullable String role;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The corrected series: .nii.gz, .nii or .tif.")
  private Path out;

  @Option(names = "--overwrite", description = "Replace an earlier result.")
  private boolean overwrite;

  @Option(
      names = "--pe",
      paramLabel = "i|j|k|i-|j-|k-",
      description = "SERIES' phase-encoding direction. Default: from its sidecar.")
  private @Nullable String phaseEncoding;

  @Option(
      names = "--readout",
      paramLabel = "SECONDS",
      description = "SERIES' total readout time. Default: from its sidecar.")
  private @Nullable Double readout;

  @Option(
      names = "--labels",
      description = "For masks and labels: take the nearest voxel, and do not scale its value.")
  private boolean labels;

  @Option(
      names = "--quantitative",
      negatable = true,
      description =
          "For maps such as ADC or T2: move the values, and do not scale them. Default: where the header declares such a map.")
  private @Nullable Boolean quantitative;

  @Mixin private StackOptions stack;
  @Mixin private SeriesOptions seriesOptions;

  @Option(
      names = "--motion-from",
      paramLabel = "SERIES",
      description =
          "The magnitude series of the same run, in which to find where the head lay. Default: the first echo beside SERIES, by its BIDS or dcm2niix name, or else SERIES itself.")
  private @Nullable Path motionFrom;

  private @Nullable Values values() {
    if (labels && Objects.equals(quantitative, true)) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "--labels and --quantitative do not go together. Give the first for a mask or an atlas, and the second for a map such as ADC."));
    }
    if (labels) {
      return Values.LABELS;
    }
    return quantitative == null ? null : quantitative ? Values.QUANTITY : Values.SIGNAL;
  }

  @Override
  public void run() {
    Overrides overrides =
        Overrides.NONE
            .role(role == null ? null : ScanNames.parse(role))
            .direction(phaseEncoding)
            .readout(readout)
            .slices(stack.slices())
            .values(values());
    SeriesCorrection result;
    try (ProgressBar bar = new ProgressBar(spec.commandLine().getErr())) {
      result =
          new ApplyJob(series, field, out, overrides)
              .realigning(seriesOptions.realigning())
              .outputType(seriesOptions.outputType())
              .motionFrom(motionFrom)
              .overwrite(overwrite)
              .run(bar);
    }
    PrintWriter summary = spec.commandLine().getOut();
    int volumes = result.scan.volumes();
    summary.println(
        (field == null ? "Realigned " : "Corrected ")
            + volumes
            + (volumes == 1 ? " volume of " : " volumes of ")
            + result.scan.geometry()
            + ".");
    result.remarks.sentences(Spelling.STANDARD).forEach(summary::println);
    summary.println("The result is " + out + ".");
    summary.println("To judge it, open " + SeriesFiles.pageOf(out) + " in a browser.");
    summary.flush();
  }
}
