package org.epiunwarp.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A mixin with the two inputs and the flags that describe them. */
final class PairOptions {
  @Parameters(
      index = "0",
      paramLabel = "FIRST",
      description =
          "A scan, 3D or 4D: a NIfTI, TIFF, DICOM or PAR file, or the folder of a DICOM series or a ParaVision scan.")
  private Path first;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "SECOND",
      description = "The scan with the opposite phase encoding, unless FIRST holds both.")
  private @Nullable Path second;

  @Parameters(
      index = "2..*",
      paramLabel = "MORE",
      description = "For correct: further scans of the same field, in any directions.")
  private List<Path> more = new ArrayList<>();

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
      description = "SECOND's, if it differs: 0 for an image that has no distortion.")
  private @Nullable Double secondReadout;

  @Option(
      names = "--acqparams",
      paramLabel = "FILE",
      description =
          "FSL's table, in place of sidecars. With it, FIRST alone may hold all the directions.")
  private @Nullable Path acqParams;

  @Option(
      names = "--first-volumes",
      paramLabel = "LIST",
      description =
          "The volumes to estimate from, counted from 0, as in 0,4-6. Default: the unweighted ones that are like each other and like the other scan.")
  private @Nullable String firstVolumes;

  @Option(names = "--second-volumes", paramLabel = "LIST", description = "The same for SECOND.")
  private @Nullable String secondVolumes;

  @Option(
      names = "--mirrored",
      description = "SECOND is stored mirrored along its phase-encoding axis. Flip it back.")
  private boolean mirrored;

  @Mixin private StackOptions stack = new StackOptions();

  Path first() {
    return first;
  }

  Overrides ofFirst() {
    return Overrides.NONE
        .direction(phaseEncoding)
        .readout(readout)
        .volumes(firstVolumes)
        .slices(stack.slices());
  }

  boolean saysMoreThanFirst(boolean takesVolumes) {
    return mirrored
        || Stream.of(
                second, secondReadout, acqParams, takesVolumes ? null : firstVolumes, secondVolumes)
            .anyMatch(Objects::nonNull);
  }

  ReversedRequest request() {
    Scan opened = ScanFiles.open(first);
    if (second == null && acqParams == null && !ScanFiles.isFromScanner(first)) {
      // What is wrong with the file itself, as with an archive, is said first.
      opened.geometry();
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "SECOND is missing. Give two scans, a gradient-echo map with --fieldmap, a structural scan with --structural, a DICOM series that holds both directions, or one 4D file with both and --acqparams."));
    }
    List<Scan> scans = new ArrayList<>();
    scans.add(opened.with(ofFirst()));
    scans.add(
        ScanFiles.open(second == null ? first : second)
            .with(
                Overrides.NONE
                    .readout(secondReadout)
                    .volumes(secondVolumes)
                    .slices(stack.slices())
                    .mirrored(mirrored)));
    more.forEach(
        scan -> scans.add(ScanFiles.open(scan).with(Overrides.NONE.slices(stack.slices()))));
    return new ReversedRequest(scans).acqParams(acqParams);
  }
}
