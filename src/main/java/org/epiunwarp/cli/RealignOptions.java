package org.epiunwarp.cli;

import org.epiunwarp.job.series.Realigning;
import picocli.CommandLine.Option;

/** The flags of every command that can realign a series. */
final class RealignOptions {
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

  Realigning realigning() {
    return Realigning.of(realign, keepSlices);
  }
}
