package org.epiunwarp.imagej.image;

import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Severity;

/** What there can be to say of an image that is open in ImageJ. */
public enum ImageCause implements Cause {
  NO_CALIBRATION(Severity.NOTE),
  CHANNELS_AS_SLICES(Severity.NOTE),
  PARTS_LEFT_OUT(Severity.NOTE);

  private final Severity severity;

  ImageCause(Severity severity) {
    this.severity = severity;
  }

  @Override
  public Severity severity() {
    return severity;
  }
}
