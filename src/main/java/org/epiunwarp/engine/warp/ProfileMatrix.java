package org.epiunwarp.engine.warp;

import java.util.Arrays;

/**
 * A symmetric positive definite matrix whose rows reach different distances from the diagonal. Its
 * {@code L D Lᵀ} factors fill in only within that reach.
 *
 * <p>Most rows reach one entry, so the first is taken out of each loop, which then seldom runs.
 */
final class ProfileMatrix {
  /** {@code rows[i][k]} is the entry (i, i − k). */
  private final float[][] rows;

  private final int[] reach;
  private int from;
  private int to;

  ProfileMatrix(int size) {
    rows = new float[size][2];
    reach = new int[size];
  }

  /** From now on it has only the rows from one index up to another. */
  void setToIdentityTimes(float value, int first, int end) {
    from = first;
    to = end;
    for (int i = from; i < to; i++) {
      reach[i] = 1;
      rows[i][0] = value;
      rows[i][1] = 0;
    }
  }

  /** Adds {@code v vᵀ}, for a v that is zero outside {@code first..last}. */
  void addOuterProduct(float[] v, int first, int last) {
    for (int i = first; i <= last; i++) {
      float[] row = reaching(i, i - first);
      for (int k = 0; k <= i - first; k++) {
        row[k] += v[i] * v[i - k];
      }
    }
  }

  private float[] reaching(int i, int distance) {
    if (distance >= rows[i].length) {
      rows[i] = Arrays.copyOf(rows[i], 2 * distance);
    }
    while (reach[i] < distance) {
      rows[i][++reach[i]] = 0;
    }
    return rows[i];
  }

  /** Replaces a right-hand side by the solution, and the matrix by L and D. */
  void solve(float[] x) {
    for (int i = from + 1; i < to; i++) {
      for (int k = reach[i]; k > 1; k--) {
        updateRow(i, k);
        eliminate(i, k, x);
      }
      if (reach[i] > 1) {
        updateRow(i, 1);
      }
      eliminate(i, 1, x);
    }
    for (int i = from; i < to; i++) {
      x[i] /= rows[i][0];
    }
    for (int i = to - 1; i > from; i--) {
      x[i - 1] -= rows[i][1] * x[i];
      for (int k = 2; k <= reach[i]; k++) {
        x[i - k] -= rows[i][k] * x[i];
      }
    }
  }

  /** Takes from the entry (i, i − k) what the finished entries to its left explain. */
  private void updateRow(int i, int k) {
    for (int m = Math.min(reach[i] - k, reach[i - k]); m >= 1; m--) {
      rows[i][k] -= rows[i][k + m] * rows[i - k - m][0] * rows[i - k][m];
    }
  }

  private void eliminate(int i, int k, float[] x) {
    float[] row = rows[i];
    float multiplier = row[k] / rows[i - k][0];
    row[0] -= multiplier * row[k];
    row[k] = multiplier;
    x[i] -= multiplier * x[i - k];
  }
}
