package org.epiunwarp.engine.series;

import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.jspecify.annotations.Nullable;

/** Aligns volumes to one target. */
public final class RigidAlignment {
  /** A motion of less than this part of a voxel is not worth an interpolation. */
  private static final double NEGLIGIBLE = 0.05;

  private final Layout layout;
  private final Distortion none;

  /** Null for a target that is not finite. */
  private final @Nullable Registration target;

  /** Takes a flat array. */
  public RigidAlignment(float[] target, int[] size, double[] voxelMm) {
    layout = new Layout(size, voxelMm, 1);
    Volume head = layout.toVolume(target);
    none = Distortion.of(head.zerosLike(), 0, RigidMotion.NONE);
    this.target = Double.isFinite(head.norm()) ? registration(head) : null;
  }

  /**
   * Takes a volume that is distorted as the target is, and gives it where the target lies. That is
   * the very same array if it lies still, or is too unlike the target to be aligned.
   */
  public float[] align(float[] moving) {
    Volume volume = layout.toVolume(moving);
    if (target == null || !Double.isFinite(volume.norm())) {
      return moving;
    }
    RigidMotion motion = motion(target, volume, none);
    return motion.isNone() ? moving : layout.toFlat(none.undo(volume, VolumeMap.of(motion, 1)));
  }

  /** How the head had moved in a distorted image, from a corrected one: not at all, if in doubt. */
  public static RigidMotion motion(Volume head, Volume image, Distortion distortion) {
    return motion(
        registration(head), image, distortion.sibling(distortion.share, RigidMotion.NONE));
  }

  /** Where a head most likely lies in an undistorted image on any grid, however poor the fit. */
  public static RigidMotion likeliest(Volume head, Volume image, RigidMotion expected) {
    return registration(head)
        .pose(FitImage.fine(image, 2), Distortion.of(head.zerosLike(), 0, expected))
        .map
        .motion;
  }

  private static RigidMotion motion(Registration head, Volume image, Distortion still) {
    Registration.Fit fit = head.pose(FitImage.fine(image, 2), still);
    double reach = fit.map.distanceTo(RigidMotion.NONE);
    return fit.isFound() && reach > NEGLIGIBLE * image.grid.along.spacing
        ? fit.map.motion
        : RigidMotion.NONE;
  }

  private static Registration registration(Volume head) {
    return new Registration(head, Probes.of(head), new Slices(head.grid, 2));
  }
}
