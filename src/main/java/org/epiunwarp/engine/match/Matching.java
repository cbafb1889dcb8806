package org.epiunwarp.engine.match;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.warp.RigidMotion;

/**
 * Two raw images, brought to where only the field and the gain tell them apart. Whether the columns
 * wrap, and whether the head moved, is settled by fitting both stories on a coarse copy.
 */
public final class Matching {
  /** No head in a coil turns so far, or moves by this part of the field of view. */
  private static final double ABSURD_DEGREES = 15;

  private static final double ABSURD_SHIFT = 0.15;

  /** Resampling alone smooths a part of any misfit away, so a motion must leave less than this. */
  private static final double WORTH_MOVING = 0.5;

  /** Left undone, such a turn costs the field a few hundredths of a voxel. */
  private static final double HARMLESS_DEGREES = 0.4;

  public final Differences differences = new Differences();

  /** The best story. */
  public final RoughFit fit;

  /** The pair on the robust scale, not yet aligned. */
  private final Pair pair;

  public Matching(Pair raw, boolean mayHaveMoved, Monitor monitor) {
    Parallel.forEach(2, side -> differences.offsets[side] = Border.offset(raw.image(side)));
    Pair signal = raw.less(differences.offsets);
    Pair whole = onRobustScale(signal);

    Parallel.forEach(2, side -> differences.masked[side] = Masks.cuts(whole.image(side)));
    Pair seen =
        differences.isMasked() ? onRobustScale(Masks.asGaps(signal, differences.masked)) : whole;

    RoughFit still = RoughFit.of(seen, RigidMotion.NONE, monitor);
    if (!Border.endsJoin(seen)) {
      RoughFit cropped = RoughFit.of(still.unaligned.wrapping(false), RigidMotion.NONE, monitor);
      differences.cropped = cropped.misfitBeside(still) < 1;
      still = differences.cropped ? cropped : still;
    }
    pair = seen.wrapping(!differences.cropped);
    // A mask leaves no column whole, so the motion is found before it counts as a gap.
    fit =
        mayHaveMoved
            ? movedOr(still, MotionFit.of(whole.wrapping(!differences.cropped)), monitor)
            : still;
  }

  /** Only the quick part: the backgrounds at zero, and one robust scale. */
  public static Pair scaled(Pair raw) {
    float[] offsets = {Border.offset(raw.first), Border.offset(raw.second)};
    return new Intensities(raw.less(offsets)).scaled();
  }

  private Pair onRobustScale(Pair signal) {
    Intensities intensities = new Intensities(signal);
    differences.gain = intensities.gain();
    differences.scale = intensities.factor();
    differences.ceiling = intensities.ceiling();
    return intensities.scaled();
  }

  /** Column sums also differ for other reasons than motion, such as flow or a thin slab's edge. */
  private RoughFit movedOr(RoughFit still, RigidMotion motion, Monitor monitor) {
    RoughFit moved = motion.isNone() ? still : RoughFit.of(still.unaligned, motion, monitor);
    if (moved == still || !isBorneOut(moved, still, monitor)) {
      return still;
    }
    Grid grid = pair.grid();
    double view = Math.max(grid.along.extent(), Math.max(grid.width.extent(), grid.depth.extent()));
    if (motion.degrees() > ABSURD_DEGREES || motion.distance() > ABSURD_SHIFT * view) {
      differences.absurdMotion = motion;
      return still;
    }
    return moved;
  }

  /**
   * A strong field leaves a misfit that no motion halves, yet would take a turn for a slope of its
   * own. So a turn is also held against its opposite, which smooths as much.
   */
  private static boolean isBorneOut(RoughFit moved, RoughFit still, Monitor monitor) {
    double left = moved.misfitBeside(still);
    if (left < WORTH_MOVING || !(left < 1) || moved.motion.degrees() < HARMLESS_DEGREES) {
      return left < WORTH_MOVING;
    }
    RoughFit opposite = RoughFit.of(still.unaligned, moved.motion.inverse(), monitor);
    return left * moved.misfitBeside(opposite) < WORTH_MOVING;
  }

  /** The pair on the robust scale, with the motion undone. */
  public Pair matched() {
    return fit.align(pair);
  }
}
