package org.epiunwarp.workflow;

import java.nio.file.Path;
import org.epiunwarp.io.Sidecar;
import org.jspecify.annotations.Nullable;

/** One input file, and what the user says of it. A null leaves the matter to its files. */
public final class ScanRequest {
  final Path file;
  @Nullable Sidecar sidecar;
  @Nullable Path bval;
  @Nullable Double readout;
  @Nullable String volumes;

  public ScanRequest(Path file) {
    this.file = file;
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
