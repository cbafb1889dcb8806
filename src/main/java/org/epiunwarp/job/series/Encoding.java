package org.epiunwarp.job.series;

import org.epiunwarp.engine.warp.RigidMotion;

/** How a field displaced one series. */
final class Encoding {
  /** The series' phase-encoding axis. */
  final int axis;

  /** The displacement in the series' voxels, along its index, for a field value of 1. */
  final double factor;

  /** In the frame of the field's grid. */
  final RigidMotion motion;

  /** A constant in the values that is no signal. */
  final float background;

  Encoding(int axis, double factor, RigidMotion motion, double background) {
    this.background = (float) background;
    this.axis = axis;
    this.factor = factor;
    this.motion = motion;
  }
}
