package org.epiunwarp.engine.solve.admm;

import org.epiunwarp.engine.algebra.Laplacian;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;

/** One thread's workspace for the passes that go plane by plane. */
final class PlaneWork {
  final Laplacian laplacian;
  final float[] row;
  final float[] spare;
  final float[] otherSpare;

  PlaneWork(Grid grid) {
    laplacian = new Laplacian(grid);
    row = new float[grid.columns()];
    spare = new float[grid.columns()];
    otherSpare = new float[grid.columns()];
  }

  double squaredDistance(float[] x, float[] y) {
    Rows.sum(row, 1, x, -1, y);
    return Rows.dot(row, row);
  }
}
