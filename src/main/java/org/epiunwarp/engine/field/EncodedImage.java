package org.epiunwarp.engine.field;

import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/** One volume, and how the field displaced it. */
public final class EncodedImage {
  /** Its columns run along the phase-encoding axis. */
  public final Layout layout;

  /** First index fastest, with NaN for what was not seen. They are only read. */
  public final float[] values;

  /** Its displacement in voxels, as a multiple of the first image's. */
  public final double factor;

  public EncodedImage(Layout layout, float[] values, double factor) {
    this.layout = layout;
    this.values = values;
    this.factor = factor;
  }

  boolean opposes(EncodedImage other) {
    return layout.axis() == other.layout.axis() && factor * other.factor <= 0;
  }

  Volume volume() {
    return layout.toVolume(Rows.finite(values));
  }
}
