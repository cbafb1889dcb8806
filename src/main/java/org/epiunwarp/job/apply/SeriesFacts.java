package org.epiunwarp.job.apply;

import org.epiunwarp.format.text.Sidecar;
import org.jspecify.annotations.Nullable;

/** What the user says of a series that is to be corrected. A null leaves it to the sidecar. */
public final class SeriesFacts {
  @Nullable Role role;
  @Nullable String phaseEncoding;
  @Nullable Double readout;
  @Nullable Sidecar sidecar;
  boolean labels;

  /** Whether it is the very scan that its role names, so that nothing about it is assumed. */
  boolean ownScan;

  public SeriesFacts as(@Nullable Role scan) {
    role = scan;
    return this;
  }

  /** The series' own direction, such as {@code j-}. */
  public SeriesFacts phaseEncoding(@Nullable String direction) {
    phaseEncoding = direction;
    return this;
  }

  public SeriesFacts readout(@Nullable Double seconds) {
    readout = seconds;
    return this;
  }

  /** Where to find the direction and readout time, in place of the series' own sidecar. */
  public SeriesFacts sidecar(@Nullable Sidecar other) {
    sidecar = other;
    return this;
  }

  /** Whether it is a mask or labels, whose values must be moved but not mixed or scaled. */
  public SeriesFacts labels(boolean on) {
    labels = on;
    return this;
  }
}
