package org.epiunwarp;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** A scan beyond the first two, as the caller gave it. */
final class FurtherScan {
  final RandomAccessibleInterval<? extends RealType<?>> image;
  final int axis;

  /** Its displacement along its own axis, as a multiple of the first scan's. */
  final double factor;

  FurtherScan(RandomAccessibleInterval<? extends RealType<?>> image, int axis, double factor) {
    this.image = image;
    this.axis = axis;
    this.factor = factor;
  }

  boolean opposes(FurtherScan other) {
    return axis == other.axis && factor * other.factor < 0;
  }
}
