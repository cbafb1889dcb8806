package org.epiunwarp.job.pair;

import java.nio.file.Path;
import java.nio.file.Paths;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/** One input file, and what the user says of it. A null leaves the matter to its files. */
public final class ScanRequest {
  /** Empty for a scan that is open already. */
  public final Path file;

  public final @Nullable Series open;
  @Nullable Sidecar sidecar;
  @Nullable Path bval;
  @Nullable Double readout;
  @Nullable String volumes;

  public ScanRequest(Path file) {
    this.file = file;
    open = null;
  }

  /** A scan that is open already, as in ImageJ. No files are looked for beside it. */
  public ScanRequest(Series open) {
    file = Paths.get("");
    this.open = open;
    sidecar = Sidecar.EMPTY;
  }

  Series series() {
    return open != null ? open : Images.open(file);
  }

  /** Replaces the sidecar beside the image, as one merged from a dataset's folders does. */
  public ScanRequest sidecar(@Nullable Sidecar merged) {
    sidecar = merged;
    return this;
  }

  /** Replaces the .bval file beside the image. */
  public ScanRequest bval(@Nullable Path inherited) {
    bval = inherited;
    return this;
  }

  public ScanRequest readout(@Nullable Double seconds) {
    readout = seconds;
    return this;
  }

  /** The volumes to estimate from, counted from 0, such as {@code 0,4-6}. */
  public ScanRequest volumes(@Nullable String list) {
    volumes = list;
    return this;
  }
}
