package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.Restoration;
import org.epiunwarp.engine.warp.RigidMotion;

/** A pair with its estimated field undone. */
public final class Corrected {
  /** The first image's displacement, at cell centres. */
  public final Volume displacement;

  public final Distortion firstDistortion;
  public final Distortion secondDistortion;
  public final Volume first;
  public final Volume second;
  public final Volume combined;
  public final Agreement before;
  public final Agreement after;

  public Corrected(Pair raw, Estimate estimate) {
    Volume centres = raw.first.zerosLike();
    float[][] faces = estimate.field.planes;
    float half = raw.firstShare / 2;
    Parallel.forEach(
        centres.planes.length,
        p -> Rows.sum(centres.planes[p], half, faces[p], half, faces[p + 1]));
    displacement = centres;
    // Starting again from the centres makes these images equal to those of a later apply.
    firstDistortion = Distortion.of(displacement, 1, RigidMotion.NONE);
    secondDistortion = firstDistortion.sibling(estimate.facts.secondFactor, estimate.facts.motion);
    Volume aligned = secondDistortion.undoMotion(raw.second);
    first = firstDistortion.undo(raw.first);
    second = secondDistortion.undoDisplacement(aligned);
    double gain = estimate.facts.gain;
    combined =
        Restoration.of(
            new Restoration.Scan(raw.first, first, firstDistortion, 1),
            new Restoration.Scan(aligned, second, secondDistortion, gain));
    before = new Agreement(raw, gain);
    after = new Agreement(raw.with(first, second), gain);
  }

  /** The {@link Restoration} of two further uncorrected volumes. */
  public static Volume combine(
      Volume first, Distortion ofFirst, Volume second, Distortion ofSecond, double gain) {
    Volume aligned = ofSecond.undoMotion(second);
    return Restoration.of(
        new Restoration.Scan(first, ofFirst.undo(first), ofFirst, 1),
        new Restoration.Scan(aligned, ofSecond.undoDisplacement(aligned), ofSecond, gain));
  }
}
