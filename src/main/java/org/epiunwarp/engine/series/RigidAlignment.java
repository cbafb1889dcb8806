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

  private static final double LEAST_LIKENESS = 0.5;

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
    Probes probes = Probes.of(head);
    Template.Fit fit =
        Templates.of(head, probes, distortion, new Slices(head.grid, 2))
            .fit(FitImage.fine(image, 2), VolumeMap.of(RigidMotion.NONE, probes.radius));
    double reach = fit.map.distanceTo(RigidMotion.NONE);
    return fit.likeness() > LEAST_LIKENESS && reach > NEGLIGIBLE * head.grid.along.spacing
        ? fit.map.motion
        : RigidMotion.NONE;
  }
}
