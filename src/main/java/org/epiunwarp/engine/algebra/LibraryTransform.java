package org.epiunwarp.engine.algebra;

import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.jtransforms.dct.FloatDCT_1D;

/**
 * JTransforms' {@link CosineTransform}, one sequence at a time, for lengths with a long odd factor.
 */
final class LibraryTransform implements CosineTransform {
  /** Where it overtakes ours: for an odd factor with no prime factor above 5, and for any. */
  private static final int SHORTEST_SMOOTH = 600;

  private static final int SHORTEST = 2000;

  private final FloatDCT_1D transform;
  private final float[] sequence;

  /** What the library's orthonormal form divides each frequency by. */
  private final float[] norms;

  LibraryTransform(int length) {
    transform = new FloatDCT_1D(length);
    sequence = new float[length];
    norms = Rows.filled(length, (float) Math.sqrt(length / 2.0));
    norms[0] = (float) Math.sqrt(length);
  }

  static boolean wins(int length) {
    int odd = length >> Integer.numberOfTrailingZeros(length);
    int rest = odd;
    while (rest % 3 == 0 || rest % 5 == 0) {
      rest /= rest % 3 == 0 ? 3 : 5;
    }
    return odd >= (rest == 1 ? SHORTEST_SMOOTH : SHORTEST);
  }

  @Override
  public void forward(float[][] rows) {
    for (int lane = 0; lane < rows[0].length; lane++) {
      Slab.readLane(rows, lane, sequence);
      transform.forward(sequence, true);
      Rows.multiply(sequence, sequence, norms);
      Slab.writeLane(sequence, lane, rows);
    }
  }

  @Override
  public void transposed(float[][] rows) {
    for (int lane = 0; lane < rows[0].length; lane++) {
      Slab.readLane(rows, lane, sequence);
      Rows.multiply(sequence, sequence, norms);
      transform.inverse(sequence, true);
      Slab.writeLane(sequence, lane, rows);
    }
  }
}
