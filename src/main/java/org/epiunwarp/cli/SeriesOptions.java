package org.epiunwarp.cli;

import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import picocli.CommandLine.Option;

/** The flags of every command that writes a series. */
final class SeriesOptions {
  @Option(
      names = "--realign",
      description =
          "Also undo head motion within each series and, for diffusion, eddy currents and lost slices, in the same resampling.")
  private boolean realign;

  @Option(
      names = "--keep-slices",
      description =
          "With --realign: list lost slices, but do not replace them by their prediction.")
  private boolean keepSlices;

  @Option(
      names = "--output-type",
      paramLabel = "float32|int16",
      description =
          "How corrected series are stored. int16, with a slope, is about as small as the scanner's own files. Default: float32.")
  private String outputType = "float32";

  OutputType outputType() {
    return OutputType.parse(outputType);
  }

  Realigning realigning() {
    return Realigning.of(realign, keepSlices);
  }
}
