package org.epiunwarp.engine.algebra;

import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;

/**
 * A symmetric positive definite band matrix for each lane of a slab, all solved at once by {@code L
 * D Lᵀ}. The bandwidth is 1 for tridiagonal matrices and 2 for pentadiagonal ones.
 */
public final class ColumnMatrices {
  /** {@code bands[k][i]} holds the entries (i, i + k). Factoring overwrites them with D and L. */
  public final float[][][] bands;

  private final int size;
  private final float[] multiplier = new float[Slab.WIDTH];

  public ColumnMatrices(int size, int bandwidth) {
    this.size = size;
    bands = new float[bandwidth + 1][size][Slab.WIDTH];
  }

  public void factor() {
    for (int i = 0; i < size; i++) {
      int reach = reach(i);
      for (int k = 1; k <= reach; k++) {
        Rows.divide(multiplier, bands[k][i], bands[0][i]);
        for (int j = k; j <= reach; j++) {
          Rows.addProduct(bands[j - k][i + k], -1, multiplier, bands[j][i]);
        }
        Rows.copy(multiplier, bands[k][i]);
      }
    }
  }

  /** Replaces right-hand sides by solutions. Call {@link #factor} first. */
  public void solve(float[][] x) {
    for (int i = 0; i < size; i++) {
      for (int k = 1; k <= reach(i); k++) {
        Rows.addProduct(x[i + k], -1, bands[k][i], x[i]);
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      Rows.divide(x[i], x[i], bands[0][i]);
      for (int k = 1; k <= reach(i); k++) {
        Rows.addProduct(x[i], -1, bands[k][i], x[i + k]);
      }
    }
  }

  private int reach(int row) {
    return Math.min(bands.length - 1, size - 1 - row);
  }
}
