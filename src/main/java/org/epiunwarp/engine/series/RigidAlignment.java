package org.epiunwarp.engine.series;

import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;

/** Aligns one volume to another. */
public final class RigidAlignment {
  /** A motion of less than this part of a voxel is not worth an interpolation. */
  private static final double NEGLIGIBLE = 0.05;

  private RigidAlignment() {}

  /**
   * Takes two volumes that are distorted alike, as flat arrays, and gives the moving one where the
   * target lies. That is the very same array if it lies still, or is too unlike the target to be
   * aligned.
   */
  public static float[] onto(float[] target, float[] moving, int[] size, double[] voxelMm) {
    Layout layout = new Layout(size, voxelMm, 1);
    Volume head = layout.toVolume(target);
    Volume volume = layout.toVolume(moving);
    if (!Double.isFinite(head.norm() + volume.norm())) {
      return moving;
    }
    Distortion none = Distortion.of(head.zerosLike(), 0, RigidMotion.NONE);
    RigidMotion motion = motion(head, volume, none);
    return motion.isNone() ? moving : layout.toFlat(none.undo(volume, VolumeMap.of(motion, 1)));
  }

  /** How the head had moved in a distorted image, from a corrected one: not at all, if in doubt. */
  public static RigidMotion motion(Volume head, Volume image, Distortion distortion) {
    Registration.Fit fit =
        new Registration(head, Probes.of(head), new Slices(head.grid, 2))
            .pose(FitImage.fine(image, 2), distortion.sibling(distortion.share, RigidMotion.NONE));
    double reach = fit.map.distanceTo(RigidMotion.NONE);
    return fit.isFound() && reach > NEGLIGIBLE * head.grid.along.spacing
        ? fit.map.motion
        : RigidMotion.NONE;
  }
}
