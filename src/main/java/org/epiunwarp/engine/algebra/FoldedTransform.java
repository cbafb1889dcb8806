package org.epiunwarp.engine.algebra;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Rows;

/**
 * Our own {@link CosineTransform}, in which each step is a vectorised loop over rows.
 *
 * <p>An even length splits into two transforms of half the length. An odd length is folded about
 * its middle and multiplied by two matrices. That is quadratic, but at the lengths of MR images it
 * beats one FFT per sequence, primes included.
 *
 * <p>It exchanges rows with its caller rather than copy them.
 */
abstract class FoldedTransform implements CosineTransform {
  final int length;

  /** The rows that carry the even frequencies: sums of mirrored elements, and the middle one. */
  final float[][] even;

  /** The rows that carry the odd frequencies: differences of mirrored elements. */
  final float[][] odd;

  private FoldedTransform(int length) {
    this.length = length;
    even = new float[(length + 1) / 2][];
    odd = new float[length / 2][];
  }

  static CosineTransform of(int length, int lanes) {
    return length % 2 == 0 ? new Halving(length, lanes) : new Dense(length, lanes);
  }

  @Override
  public final void forward(float[][] rows) {
    butterflies(rows);
    for (int j = 0; j < length; j++) {
      if (j < even.length) {
        even[j] = rows[j];
      } else {
        odd[length - 1 - j] = rows[j];
      }
    }
    transformHalves(false);
    for (int k = 0; k < length; k++) {
      rows[k] = (k % 2 == 0 ? even : odd)[k / 2];
    }
  }

  @Override
  public final void transposed(float[][] rows) {
    for (int k = 0; k < length; k++) {
      (k % 2 == 0 ? even : odd)[k / 2] = rows[k];
    }
    transformHalves(true);
    for (int j = 0; j < length; j++) {
      rows[j] = j < even.length ? even[j] : odd[length - 1 - j];
    }
    butterflies(rows);
  }

  abstract void transformHalves(boolean transposed);

  private void butterflies(float[][] rows) {
    for (int j = 0; j < odd.length; j++) {
      butterfly(rows[j], rows[length - 1 - j]);
    }
  }

  private static void butterfly(float[] x, float[] y) {
    for (int i = 0; i < x.length; i++) {
      float sum = x[i] + y[i];
      y[i] = x[i] - y[i];
      x[i] = sum;
    }
  }

  private static final class Halving extends FoldedTransform {
    private final CosineTransform half;
    private final float[] twiddles;

    Halving(int length, int lanes) {
      super(length);
      half = CosineTransform.of(length / 2, lanes);
      twiddles = new float[length / 2];
      for (int j = 0; j < twiddles.length; j++) {
        twiddles[j] = (float) (2 * StrictMath.cos(Math.PI * (2 * j + 1) / (2 * length)));
      }
    }

    @Override
    void transformHalves(boolean transposed) {
      if (transposed) {
        half.transposed(even);
      } else {
        half.forward(even);
      }
      // The odd half is a DCT-IV, its own transpose. The DCT-II of the twiddled rows gives the sums
      // of its neighbouring terms, Y[k] + Y[k − 1], with Y[−1] = Y[0].
      for (int j = 0; j < odd.length; j++) {
        Rows.scale(odd[j], twiddles[j], odd[j]);
      }
      half.forward(odd);
      Rows.scale(odd[0], 0.5f, odd[0]);
      for (int k = 1; k < odd.length; k++) {
        Rows.add(odd[k], -1, odd[k - 1]);
      }
    }
  }

  private static final class Dense extends FoldedTransform {
    /** By parity of the frequency, then as they are and transposed. */
    private final float[][][][] matrices = new float[2][2][][];

    private final float[][] spare;

    Dense(int length, int lanes) {
      super(length);
      spare = new float[even.length][lanes];
      for (int parity = 0; parity < 2; parity++) {
        int size = parity == 0 ? even.length : odd.length;
        matrices[parity] = new float[2][size][size];
        for (int k = 0; k < size; k++) {
          for (int j = 0; j < size; j++) {
            double angle = Math.PI * (2 * j + 1) * (2 * k + parity) / (2 * length);
            matrices[parity][0][k][j] = (float) StrictMath.cos(angle);
            matrices[parity][1][j][k] = matrices[parity][0][k][j];
          }
        }
      }
    }

    @Override
    void transformHalves(boolean transposed) {
      if (length > 1) {
        multiply(matrices[0][transposed ? 1 : 0], even);
        multiply(matrices[1][transposed ? 1 : 0], odd);
      }
    }

    private void multiply(float[][] matrix, float[][] x) {
      for (int k = 0; k < x.length; k++) {
        float[] a = matrix[k];
        Arrays.fill(spare[k], 0);
        int j = 0;
        for (; j + 2 < x.length; j += 3) {
          Rows.add(spare[k], a[j], x[j], a[j + 1], x[j + 1], a[j + 2], x[j + 2]);
        }
        for (; j < x.length; j++) {
          Rows.add(spare[k], a[j], x[j]);
        }
      }
      for (int k = 0; k < x.length; k++) {
        float[] product = spare[k];
        spare[k] = x[k];
        x[k] = product;
      }
    }
  }
}
