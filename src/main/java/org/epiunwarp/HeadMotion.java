package org.epiunwarp;

import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Refusal;

/**
 * How the head moved between two scans: a point x of the first is found at {@code R x + t} in the
 * second. Positions are in mm along the image's axes, from the middle of the image.
 */
public final class HeadMotion {
  public static final HeadMotion NONE = new HeadMotion(new double[3], new double[3]);

  private final double[] translation;
  private final double[] rotation;

  private HeadMotion(double[] translation, double[] rotation) {
    this.translation = translation;
    this.rotation = rotation;
  }

  /** Takes what {@link #translationMm} and {@link #rotationDegrees} give. */
  public static HeadMotion of(double[] translationMm, double[] rotationDegrees) {
    if (translationMm.length != 3
        || rotationDegrees.length != 3
        || !Double.isFinite(Vectors.length(translationMm) + Vectors.length(rotationDegrees))) {
      throw new InputException(
          Refusal.BAD_OPTION.say("A motion needs three finite translations and three rotations."));
    }
    return new HeadMotion(translationMm.clone(), rotationDegrees.clone());
  }

  /** t. An estimate has next to none along the phase-encoding axis, where the field absorbs it. */
  public double[] translationMm() {
    return translation.clone();
  }

  /** R as a rotation vector. A positive turn about axis 2 takes axis 0 towards axis 1. */
  public double[] rotationDegrees() {
    return rotation.clone();
  }

  public double distanceMm() {
    return Vectors.length(translation);
  }

  public double angleDegrees() {
    return Vectors.length(rotation);
  }

  static HeadMotion from(RigidMotion motion) {
    return new HeadMotion(motion.shift, motion.turnDegrees());
  }

  RigidMotion motion() {
    return RigidMotion.ofDegrees(rotation, translation);
  }
}
