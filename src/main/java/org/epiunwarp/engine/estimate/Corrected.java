package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Differences;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.MotionWarp;
import org.epiunwarp.engine.warp.Restoration;
import org.epiunwarp.engine.warp.RigidMotion;
import org.jspecify.annotations.Nullable;

/** A pair with its estimated field undone. */
public final class Corrected {
  /** A cell counts as seen while it draws less than this on a gap. */
  static final float SEEN = 0.05f;

  /** The first image's displacement, at cell centres. */
  public final Volume displacement;

  public final Distortion firstDistortion;
  public final Distortion secondDistortion;
  public final Volume first;
  public final Volume second;
  public final Volume combined;
  public final Agreement before;
  public final Agreement after;

  private final @Nullable Pair unseen;

  public Corrected(Pair raw, Estimate.Facts facts, Volume displacement) {
    this.displacement = displacement;
    Differences differences = facts.differences;
    float[] offsets = differences.offsets;
    // Starting again from the centres makes these images equal to those of a later apply.
    Distortion plain = Distortion.of(displacement, 1, RigidMotion.NONE);
    Distortion reversed = plain.sibling(facts.secondFactor, facts.motion);
    firstDistortion = plain.above(offsets[0]);
    secondDistortion = reversed.above(offsets[1]);
    Pair signal = raw.less(offsets);
    Restoration.View ofFirst = new Restoration.View(signal.first, plain, 1);
    Restoration.View ofSecond = new Restoration.View(signal.second, reversed, differences.gain);
    Pair images = signal.with(ofFirst.corrected, ofSecond.corrected);
    Volume restored = Restoration.of(ofFirst, ofSecond, facts.air, facts.noisiness);
    Pair gaps = raw.coverage.gaps;
    unseen = gaps == null ? null : gaps.with(plain.undo(gaps.first), reversed.undo(gaps.second));
    if (unseen != null) {
      takeFromOneAlone(restored, images, unseen, (float) differences.gain);
    }
    first = images.first.plus(offsets[0]);
    second = images.second.plus(offsets[1]);
    combined = restored.plus(offsets[0]);
    before = new Agreement(signal, differences.gain, differences.ceiling, gaps);
    after = new Agreement(images, differences.gain, differences.ceiling, unseen);
  }

  /** Whether a scan lacks voxels that the other has. */
  public boolean hasGaps() {
    return unseen != null;
  }

  /** 1 where both scans saw the head, and 0 where either did not. */
  public Volume seen() {
    Volume seen = MotionWarp.inView(combined.grid, secondDistortion.motion);
    if (unseen != null) {
      seen.setSum(1, seen, -2, unseen.mean());
      for (float[] plane : seen.planes) {
        Rows.clamp(plane, 0, 1);
      }
    }
    return seen;
  }

  /** Where one scan saw nothing, the other's corrected image is the best there is. */
  private static void takeFromOneAlone(Volume restored, Pair images, Pair unseen, float gain) {
    Parallel.forEach(
        restored.planes.length,
        p -> {
          for (int c = 0; c < restored.planes[p].length; c++) {
            float ofFirst = unseen.first.planes[p][c];
            float ofSecond = unseen.second.planes[p][c];
            if (ofFirst + ofSecond >= SEEN) {
              restored.planes[p][c] =
                  ofFirst < ofSecond
                      ? images.first.planes[p][c]
                      : gain * images.second.planes[p][c];
            }
          }
        });
  }

  /** The {@link Restoration} of two further uncorrected volumes. */
  public static Volume combine(
      Volume first,
      Distortion ofFirst,
      Volume second,
      Distortion ofSecond,
      double gain,
      float air,
      float noisiness) {
    return Restoration.of(
            new Restoration.View(first.plus(-ofFirst.offset), ofFirst, 1),
            new Restoration.View(second.plus(-ofSecond.offset), ofSecond, gain),
            air,
            noisiness)
        .plus(ofFirst.offset);
  }
}
