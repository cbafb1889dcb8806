package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Rows;
import org.jspecify.annotations.Nullable;

/**
 * A residual that conserves signal: {@code r = w δ₁(C₁(f + b) − C₂(f − b))}, where f are the faces
 * and C is the integral of a linearly interpolated column. Its Jacobian is {@code w δ₁ diag(I₁ +
 * I₂)}.
 *
 * <p>The weight w is low where the images cannot be compared, by their {@link ColumnSums} or their
 * {@link Coverage}. The field there follows its neighbours.
 */
public final class RunningSumDistance extends Distance {
  private final int cells;
  private final RunningSums first;
  private final RunningSums second;
  private final float firstShare;
  private final float secondShare;
  private final @Nullable CellWeights weights;

  /**
   * Each column is first blurred by {@code (blur, 1 − 2·blur, blur)}. Interpolation averages more
   * noise away between cells than at their centres, which ripples the distance; the blur evens
   * that.
   */
  public RunningSumDistance(Pair pair, double blur, float[] ofColumns) {
    cells = pair.grid().along.cells;

    first = new RunningSums(pair.first, (float) blur, ofColumns);
    second = new RunningSums(pair.second, (float) blur, ofColumns);
    firstShare = pair.firstShare;
    secondShare = pair.secondShare;
    weights = pair.coverage.isWhole() ? null : new CellWeights(pair);
  }

  @Override
  void linearise(int slab, float[][] field, Residual out) {
    float[][] samples = out.samples;
    for (float[] row : samples) {
      Rows.clear(row);
    }
    for (int f = 0; f <= cells; f++) {
      first.sample(slab, f, firstShare, field[f], samples[0], samples[1]);
      second.sample(slab, f, -secondShare, field[f], samples[2], samples[3]);
      // The mismatch at a face counts against the cell above it, and for the cell below.
      Rows.sum(out.value[f], -1, samples[0], 1, samples[2]);
      Rows.sum(out.lower[f], -firstShare, samples[1], -secondShare, samples[3]);
      if (f > 0) {
        Rows.add(out.value[f - 1], -1, out.value[f]);
        Rows.scale(out.upper[f - 1], -1, out.lower[f]);
      }
    }
    if (weights != null) {
      weights.apply(slab, field, out);
    }
  }
}
