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
 * One story of a pair, fitted on a coarse grid: whether its columns wrap, how the head moved, and a
 * {@link Pilot} field.
 */
public final class RoughFit {
  private static final long MOST_CELLS = 120_000;

  public final RigidMotion motion;
  public final Volume field;

  private final double objective;

  /**
   * The coarse pair as it came, with the motion undone, and with the field and the gain undone as
   * well.
   */
  public final Pair unaligned;

  public final Pair aligned;

  public final Pair corrected;

  private RoughFit(Pair coarse, RigidMotion motion, Monitor monitor) {
    this.motion = motion;
    unaligned = coarse;
    aligned = coarse.aligned(motion, Volume.onFaces(coarse.grid()));
    Pilot pilot = new Pilot(aligned, monitor);
    field = pilot.field;
    corrected = pilot.corrected;

    objective = pilot.objective;
  }

  /** Takes a pair on the robust scale. */
  public static RoughFit of(Pair pair, RigidMotion motion, Monitor monitor) {
    return new RoughFit(pair.coarsenedTo(MOST_CELLS), motion, monitor);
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

  /**
   * How badly this story fits, as a multiple of another: by its objective, and by what is left
   * where it sees both images.
   */
  double misfitBeside(RoughFit other) {
    Volume weights = aligned.comparable(field);
    return objective / other.objective * difference(weights) / other.difference(weights);
  }

  private double difference(Volume weights) {
    return Histogram.of(corrected.difference().multiply(weights)).sum(Float.MAX_VALUE);
  }
}
