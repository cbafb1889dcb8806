package org.epiunwarp.engine.series;

import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.epiunwarp.remark.Remarks;
import org.jspecify.annotations.Nullable;

/** The first step for a series: where the head lies in one volume, relative to its field. */
final class Anchor {
  /** A reference must explain this part of the volume's variance for the fit to be believed. */
  private static final double LEAST_LIKENESS = 0.3;

  private static final double ABSURD_TURN = Math.toRadians(25);

  final VolumeMap map;

  /** Chosen in the corrected volume. */
  final Probes probes;

  /**
   * The head is taken to lie as the distortion says if there is no reference, or if the fit moves
   * it by less than the doubt, in cells.
   */
  Anchor(
      Volume volume,
      Distortion distortion,
      @Nullable Volume reference,
      Slices slices,
      double doubt,
      Remarks remarks) {
    RigidMotion pose = distortion.motion;
    if (reference != null) {
      Probes points = Probes.of(reference);
      Template.Fit fit =
          Templates.of(reference, points, distortion, slices)
              .fit(FitImage.fine(volume, slices.axis), VolumeMap.of(pose, points.radius));
      if (fit.likeness() > LEAST_LIKENESS && fit.map.motion.angle() < ABSURD_TURN) {
        pose = fit.map.distanceTo(pose) < doubt * volume.grid.along.spacing ? pose : fit.map.motion;
      } else {
        remarks.add(
            SeriesCause.FIELD_NOT_ALIGNED.say(
                "The series does not look like the pair that gave the field, so the two could not be"
                    + " aligned. Check that both are of one subject and one session."));
      }
    }
    probes = Probes.of(distortion.above(0).undo(volume, VolumeMap.of(pose, 1)));
    map = VolumeMap.of(pose, probes.radius);
  }
}
