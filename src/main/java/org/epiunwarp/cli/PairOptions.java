package org.epiunwarp.cli;

import java.nio.file.Path;
import org.epiunwarp.InputException;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.job.pair.ScanRequest;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A mixin with the two inputs and the flags that describe them. */
final class PairOptions {
  @Parameters(index = "0", paramLabel = "FIRST", description = "A NIfTI or TIFF scan, 3D or 4D.")
  private Path first;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "SECOND",
      description = "The scan with the opposite phase encoding.")
  private @Nullable Path second;

  @Option(
      names = "--pe",
      paramLabel = "i|j|k|i-|j-|k-",
      description =
          "FIRST's phase-encoding direction. Default: from the sidecars, else from the images.")
  private @Nullable String phaseEncoding;

  @Option(
      names = "--readout",
      paramLabel = "SECONDS",
      description = "FIRST's total readout time. Default: from its sidecar.")
  private @Nullable Double readout;

  @Option(
      names = "--second-readout",
      paramLabel = "SECONDS",
      description = "SECOND's, if it differs.")
  private @Nullable Double secondReadout;

  @Option(
      names = "--acqparams",
      paramLabel = "FILE",
      description =
          "FSL's table, in place of sidecars. With it, FIRST alone may hold both directions.")
  private @Nullable Path acqParams;

  @Option(
      names = "--first-volumes",
      paramLabel = "LIST",
      description =
          "The volumes to estimate from, counted from 0, as in 0,4-6. Default: those with b <= 50, or all without a .bval file.")
  private @Nullable String firstVolumes;

  @Option(names = "--second-volumes", paramLabel = "LIST", description = "The same for SECOND.")
  private @Nullable String secondVolumes;

  PairRequest request() {
    if (second == null && acqParams == null) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "SECOND is missing. Give two scans, or one 4D file with both directions and --acqparams."));
    }
    return new PairRequest(
            new ScanRequest(first).readout(readout).volumes(firstVolumes),
            new ScanRequest(second == null ? first : second)
                .readout(secondReadout)
                .volumes(secondVolumes))
        .phaseEncoding(phaseEncoding)
        .acqParams(acqParams);
  }
}
