package org.epiunwarp.engine.series;

import org.epiunwarp.engine.warp.VolumeMap;

/**
 * The head mostly moves little from one volume to the next, and now and then much: its steps have a
 * Cauchy distribution. Sizes are parts of the head's radius.
 */
final class Steps {
  /** The least typical step. */
  static final double STILLEST = 0.001;

  private Steps() {}

  /** The root mean square change of the rigid parameters. */
  static double size(VolumeMap from, VolumeMap to) {
    return to.distanceTo(from.motion) / Math.sqrt(VolumeMap.RIGID) / to.radius;
  }

  /** The deviation of the Gaussian that pulls on a step of this size as hard as Cauchy's does. */
  static double deviation(double size, double typical) {
    return Math.sqrt((typical * typical + 3 * size * size) / 4);
  }
}
