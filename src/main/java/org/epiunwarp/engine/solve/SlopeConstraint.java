package org.epiunwarp.engine.solve;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * Holds a slab's columns to {@code |δ₁b| ≤ limit}. Few break it, and only those meet the {@link
 * ColumnQp}. An instance is a workspace for one thread.
 */
public final class SlopeConstraint {
  private final int cells;
  private final float limit;
  private final ColumnQp qp;
  private final float[] slope = new float[Slab.WIDTH];
  private final float[] steepest = new float[Slab.WIDTH];

  public SlopeConstraint(int cells, float limit) {
    this.cells = cells;
    this.limit = limit;
    qp = new ColumnQp(cells, limit);
  }

  /** Moves a field, in place, to the nearest one that keeps the limit. */
  public static void project(Volume field, float limit) {
    int cells = field.grid.along.cells;
    // The identity's two bands. All rows of each are one array.
    float[][] ones = new float[cells + 1][];
    float[][] zeros = new float[cells + 1][];
    Arrays.fill(ones, new float[Slab.WIDTH]);
    Arrays.fill(zeros, new float[Slab.WIDTH]);
    Rows.add(ones[0], 1);
    new Pool<>(() -> new Projector(cells, limit))
        .forEach(
            Slab.count(field.grid),
            (w, slab) -> {
              Slab.load(field, slab, w.rows);
              w.constraint.enforce(w.rows, ones, zeros);
              Slab.store(w.rows, slab, field);
            });
  }

  /** Moves each column to the nearest feasible one, in the norm of a tridiagonal matrix. */
  public void enforce(float[][] field, float[][] diagonal, float[][] offDiagonal) {
    Rows.clear(steepest);
    for (int i = 0; i < cells; i++) {
      Rows.sum(slope, 1, field[i + 1], -1, field[i]);
      Rows.magnitude(slope, slope);
      Rows.max(steepest, steepest, slope);
    }
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      if (steepest[lane] > limit) {
        enforce(field, diagonal, offDiagonal, lane);
      }
    }
  }

  private void enforce(float[][] field, float[][] diagonal, float[][] offDiagonal, int lane) {
    for (int f = 0; f <= cells; f++) {
      qp.y[f] = field[f][lane];
      qp.diagonal[f] = diagonal[f][lane];
      qp.offDiagonal[f] = offDiagonal[f][lane];
    }
    qp.solve();
    for (int f = 0; f <= cells; f++) {
      field[f][lane] = (float) qp.y[f];
    }
  }

  private static final class Projector {
    final float[][] rows;
    final SlopeConstraint constraint;

    Projector(int cells, float limit) {
      rows = Slab.rows(cells + 1);
      constraint = new SlopeConstraint(cells, limit);
    }
  }
}
