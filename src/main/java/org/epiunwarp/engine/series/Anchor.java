package org.epiunwarp.engine.series;

import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.jspecify.annotations.Nullable;

/** The first step for a series: where the head lies in one volume, relative to its field. */
final class Anchor {
  final VolumeMap map;

  /** False if there was a reference, and the volume is unlike it. */
  final boolean trusted;

  /** The corrected volume, and points that are chosen in it. */
  final Volume head;

  final Probes probes;

  /**
   * The head is taken to lie as the distortion says if there is no reference, or if the fit moves
   * it by less than the doubt, in cells.
   */
  Anchor(Volume volume, Trajectory run, @Nullable Registration reference, double doubt) {
    Distortion distortion = run.distortion;
    RigidMotion pose = distortion.motion;
    Registration.Fit fit =
        reference == null
            ? null
            : reference.pose(FitImage.fine(volume, run.slices.axis), distortion);
    trusted = fit == null || fit.isSameHead();
    if (fit != null
        && fit.isFound()
        && fit.map.distanceTo(pose) >= doubt * volume.grid.along.spacing) {
      pose = fit.map.motion;
    }
    head = distortion.above(0).undo(volume, VolumeMap.of(pose, 1));
    probes = Probes.of(head);
    map = VolumeMap.of(pose, probes.radius);
  }
}
