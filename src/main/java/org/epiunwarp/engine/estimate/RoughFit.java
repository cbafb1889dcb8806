package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.solve.Prolongation;
import org.epiunwarp.engine.warp.RigidMotion;

/**
 * The head's motion, and a {@link Pilot} field on a coarse grid.
 *
 * <p>Column sums also differ for other reasons than motion, such as flow or a thin slab's edge. So
 * a motion is kept only if the corrected images agree better with it than without.
 */
final class RoughFit {
  private static final long MOST_CELLS = 120_000;

  /** The part of the absolute difference that a motion must remove. */
  private static final double LEAST_GAIN = 0.04;

  final RigidMotion motion;
  final Volume field;
  private final Pair aligned;

  private RoughFit(Pair coarse, RigidMotion motion, Monitor monitor) {
    this.motion = motion;
    aligned = coarse.aligned(motion, Volume.onFaces(coarse.grid()));
    field = Pilot.field(aligned, monitor);
  }

  /** Takes a pair on the robust scale. */
  static RoughFit of(Pair pair, boolean mayHaveMoved, Monitor monitor) {
    Pair coarse = pair.averagedTo(pair.grid().coarsenedTo(MOST_CELLS));
    RoughFit still = new RoughFit(coarse, RigidMotion.NONE, monitor);
    RigidMotion candidate = mayHaveMoved ? MotionFit.of(pair) : RigidMotion.NONE;
    if (candidate.isNone()) {
      return still;
    }
    RoughFit moved = new RoughFit(coarse, candidate, monitor);
    return moved.difference() < (1 - LEAST_GAIN) * still.difference() ? moved : still;
  }

  /** Undoes the motion in a pair on the full grid. */
  Pair align(Pair pair) {
    return motion.isNone()
        ? pair
        : pair.aligned(motion, Prolongation.to(pair.grid(), field, Kernel.LINEAR));
  }

  private double difference() {
    Pair corrected = aligned.corrected(field);
    corrected.first.setSum(1, corrected.first, -1, corrected.second);
    return Histogram.of(corrected.first).sum(Float.MAX_VALUE);
  }
}
