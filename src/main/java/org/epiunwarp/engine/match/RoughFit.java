package org.epiunwarp.engine.match;

import org.epiunwarp.engine.algebra.Laplacian;
import org.epiunwarp.engine.grid.Grid;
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
public final class RoughFit {
  private static final long MOST_CELLS = 120_000;

  /** The part of the absolute difference that a motion must remove. */
  private static final double LEAST_GAIN = 0.04;

  public final RigidMotion motion;
  public final Volume field;

  /** The coarse pair as it came, with the motion undone, and with the field undone as well. */
  public final Pair unaligned;

  public final Pair aligned;

  public final Pair corrected;

  private RoughFit(Pair coarse, RigidMotion motion, Monitor monitor) {
    this.motion = motion;
    unaligned = coarse;
    aligned = coarse.aligned(motion, Volume.onFaces(coarse.grid()));
    field = Pilot.field(aligned, monitor);
    corrected = aligned.corrected(field);
  }

  /** Takes a pair on the robust scale, and a motion that it may have made. */
  public static RoughFit of(Pair pair, RigidMotion candidate, Monitor monitor) {
    Pair coarse = pair.coarsenedTo(MOST_CELLS);
    RoughFit still = new RoughFit(coarse, RigidMotion.NONE, monitor);
    if (candidate.isNone()) {
      return still;
    }
    RoughFit moved = new RoughFit(coarse, candidate, monitor);
    return moved.isBetterThan(still) ? moved : still;
  }

  /** Undoes the motion in a pair on the full grid. */
  public Pair align(Pair pair) {
    return motion.isNone()
        ? pair
        : pair.aligned(motion, Prolongation.to(pair.grid(), field, Kernel.LINEAR));
  }

  /**
   * The median magnitude of the field's Laplacian in tissue. A true field has its sources outside.
   */
  public double roughness() {
    Grid grid = aligned.grid();
    Histogram sources = new Histogram();
    Laplacian laplacian = new Laplacian(grid);
    float[] curvature = new float[grid.columns()];
    for (int p = 0; p < grid.along.cells; p++) {
      laplacian.set(curvature, field, p);
      addTissue(sources, curvature, corrected.first.planes[p]);
    }
    return sources.quantile(0.5, 0);
  }

  private static void addTissue(Histogram histogram, float[] values, float[] image) {
    for (int c = 0; c < values.length; c++) {
      if (image[c] > Intensities.TISSUE / 2) {
        histogram.add(values[c]);
      }
    }
  }

  GainFit gain(int degree, int mostSamples) {
    return new GainFit(corrected, aligned.comparable(field), degree, mostSamples);
  }

  /** Judged where this one's images can be compared. */
  private boolean isBetterThan(RoughFit other) {
    Volume weights = aligned.comparable(field);
    return difference(weights) < (1 - LEAST_GAIN) * other.difference(weights);
  }

  private double difference(Volume weights) {
    Volume difference = weights.zerosLike();
    difference.setSum(1, corrected.first, -1, corrected.second);
    return Histogram.of(difference.multiply(weights)).sum(Float.MAX_VALUE);
  }
}
