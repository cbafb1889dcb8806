package org.epiunwarp.model;

import java.util.Arrays;

/**
 * A symmetric positive definite matrix whose rows reach different distances from the diagonal. Its
 * {@code L D Lᵀ} factors fill in only within that reach.
 */
final class ProfileMatrix {
  /** {@code rows[i][k]} is the entry (i, i − k). */
  private final float[][] rows;

  private final int[] reach;

  ProfileMatrix(int size) {
    rows = new float[size][];
    reach = new int[size];
    for (int i = 0; i < size; i++) {
      rows[i] = new float[2];
    }
  }

  void setToIdentityTimes(float value) {
    for (int i = 0; i < rows.length; i++) {
      reach[i] = 0;
      rows[i][0] = value;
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

  /** Replaces a right-hand side by the solution, and the matrix by L and 1/D. */
  void solve(float[] x) {
    for (int i = 0; i < rows.length; i++) {
      float[] row = rows[i];
      for (int k = reach[i] - 1; k >= 1; k--) {
        float[] above = rows[i - k];
        for (int m = Math.min(reach[i] - k, reach[i - k]); m >= 1; m--) {
          row[k] -= row[k + m] * above[m];
        }
      }
      float pivot = row[0];
      for (int k = 1; k <= reach[i]; k++) {
        float multiplier = row[k] * rows[i - k][0];
        pivot -= multiplier * row[k];
        x[i] -= multiplier * x[i - k];
        row[k] = multiplier;
      }
      row[0] = 1 / pivot;
    }
    for (int i = 0; i < rows.length; i++) {
      x[i] *= rows[i][0];
    }
    for (int i = rows.length - 1; i > 0; i--) {
      for (int k = 1; k <= reach[i]; k++) {
        x[i - k] -= rows[i][k] * x[i];
      }
    }
  }
}
