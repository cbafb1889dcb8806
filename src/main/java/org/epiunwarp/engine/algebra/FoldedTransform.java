package org.epiunwarp.engine.algebra;

import org.epiunwarp.engine.grid.Rows;

/**
 * Our own {@link CosineTransform}, in which each step is a vectorised loop over rows.
 *
 * <p>Folded about its middle, a block of rows gives sums, which carry the even frequencies, and
 * differences, which carry the odd ones. For an even length each half is a transform of half the
 * length, so the blocks are folded until their length is odd. Those halves are multiplied by two
 * matrices. That is quadratic, but at the lengths of MR images it beats one FFT per sequence,
 * primes included.
 *
 * <p>It exchanges rows with its caller rather than copy them. It does not recurse, since the JIT
 * would spend half a second on inlining that.
 */
final class FoldedTransform implements CosineTransform {
  private final int length;
  private final int halvings;

  /** For each fold, the factors of its differences. */
  private final float[][] twiddles;

  /** As they are and transposed, then by parity of the frequency. */
  private final float[][][][] matrices = new float[2][2][][];

  private final float[][] spare;

  /** The rows in their next order. */
  private final float[][] sorted;

  FoldedTransform(int length, int lanes) {
    this.length = length;
    halvings = Integer.numberOfTrailingZeros(length);
    twiddles = new float[halvings + 1][];
    for (int fold = 0; fold <= halvings; fold++) {
      int size = length >> fold;
      twiddles[fold] = new float[size / 2];
      for (int j = 0; j < size / 2; j++) {
        twiddles[fold][j] = fold < halvings ? 2 * cosine(j, 1, size) : 1;
      }
    }
    int odd = length >> halvings;
    for (int parity = 0; parity < 2; parity++) {
      int size = (odd + 1 - parity) / 2;
      matrices[0][parity] = new float[size][size];
      matrices[1][parity] = new float[size][size];
      for (int k = 0; k < size; k++) {
        for (int j = 0; j < size; j++) {
          matrices[0][parity][k][j] = cosine(j, 2 * k + parity, odd);
          matrices[1][parity][j][k] = matrices[0][parity][k][j];
        }
      }
    }
    spare = new float[(odd + 1) / 2][lanes];
    sorted = new float[length][];
  }

  private static float cosine(int element, int frequency, int size) {
    return (float) StrictMath.cos(Math.PI * (2 * element + 1) * frequency / (2 * size));
  }

  @Override
  public void forward(float[][] rows) {
    for (int fold = 0; fold <= halvings; fold++) {
      fold(rows, length >> fold, twiddles[fold]);
    }
    multiply(rows, matrices[0]);
    for (int fold = halvings; fold >= 0; fold--) {
      merge(rows, length >> fold);
    }
  }

  @Override
  public void transposed(float[][] rows) {
    for (int fold = 0; fold <= halvings; fold++) {
      mergeTransposed(rows, length >> fold);
    }
    multiply(rows, matrices[1]);
    for (int fold = halvings; fold >= 0; fold--) {
      foldTransposed(rows, length >> fold, twiddles[fold]);
    }
  }

  /** In each block of that size, the sums and any middle row come first, then the differences. */
  private void fold(float[][] rows, int size, float[] twiddle) {
    for (int start = 0; start < length; start += size) {
      for (int j = 0; j < size / 2; j++) {
        butterfly(rows, start + j, start + size - 1 - j, 1, twiddle[j]);
      }
      reverse(rows, start + size - size / 2, start + size - 1);
    }
  }

  private void foldTransposed(float[][] rows, int size, float[] twiddle) {
    for (int start = 0; start < length; start += size) {
      reverse(rows, start + size - size / 2, start + size - 1);
      for (int j = 0; j < size / 2; j++) {
        butterfly(rows, start + j, start + size - 1 - j, twiddle[j], 1);
      }
    }
  }

  /** (x, y) ← (x + a·y, b·(x − a·y)). */
  private void butterfly(float[][] rows, int x, int y, float a, float b) {
    Rows.sum(spare[0], 1, rows[x], a, rows[y]);
    Rows.sum(rows[y], b, rows[x], -a * b, rows[y]);
    exchange(rows, x, spare, 0);
  }

  private void multiply(float[][] rows, float[][][] byParity) {
    for (int start = 0, half = 0; length >> halvings > 1 && start < length; half++) {
      float[][] matrix = byParity[half % 2];
      for (int k = 0; k < matrix.length; k++) {
        Rows.combine(spare[k], matrix[k], rows, start);
      }
      for (int k = 0; k < matrix.length; k++) {
        exchange(rows, start++, spare, k);
      }
    }
  }

  /**
   * Interleaves each block's halves. In an even block the second holds the sums of neighbouring odd
   * frequencies, {@code Y[k] + Y[k − 1]} with {@code Y[−1] = Y[0]}, which are first told apart.
   */
  private void merge(float[][] rows, int size) {
    for (int start = 0; size % 2 == 0 && start < length; start += size) {
      int first = start + size / 2;
      Rows.scale(rows[first], 0.5f, rows[first]);
      for (int k = first + 1; k < start + size; k++) {
        Rows.add(rows[k], -1, rows[k - 1]);
      }
    }
    for (int k = 0; k < length; k++) {
      sorted[k] = rows[byParity(k, size)];
    }
    System.arraycopy(sorted, 0, rows, 0, length);
  }

  private void mergeTransposed(float[][] rows, int size) {
    for (int k = 0; k < length; k++) {
      sorted[byParity(k, size)] = rows[k];
    }
    System.arraycopy(sorted, 0, rows, 0, length);
    for (int start = 0; size % 2 == 0 && start < length; start += size) {
      int first = start + size / 2;
      for (int k = start + size - 1; k > first; k--) {
        Rows.add(rows[k - 1], -1, rows[k]);
      }
      Rows.scale(rows[first], 0.5f, rows[first]);
    }
  }

  /** Where a row lies once its block's even rows come before its odd ones. */
  private static int byParity(int row, int size) {
    int k = row % size;
    return row - k + k / 2 + k % 2 * (size - size / 2);
  }

  private static void reverse(float[][] rows, int first, int last) {
    for (int n = 0; first + n < last - n; n++) {
      exchange(rows, first + n, rows, last - n);
    }
  }

  private static void exchange(float[][] rows, int row, float[][] others, int other) {
    float[] kept = rows[row];
    rows[row] = others[other];
    others[other] = kept;
  }
}
