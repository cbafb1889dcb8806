package org.epiunwarp.job.apply;

import org.epiunwarp.HeadMotion;

/** How a field displaced one series. */
final class Encoding {
  /** The series' phase-encoding axis. */
  final int axis;

  /** The displacement in the series' voxels, along its index, for a field value of 1. */
  final double factor;

  /** In the frame of the field's grid. */
  final HeadMotion motion;

  Encoding(int axis, double factor, HeadMotion motion) {
    this.axis = axis;
    this.factor = factor;
    this.motion = motion;
  }
}
