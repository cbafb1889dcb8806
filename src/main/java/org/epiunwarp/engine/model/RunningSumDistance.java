package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/**
 * A residual that conserves signal: {@code r = w (A − B − g (A + B))}, with the {@link Gain} g. The
 * corrected images are {@code A = δ₁C₁(f + b)} and {@code B = δ₁C₂(f − b)}, where f are the faces
 * and C is the integral of a linearly interpolated column.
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
  private final GainFit gainFit;

  /**
   * Each column is first blurred by {@code (blur, 1 − 2·blur, blur)}. Interpolation averages more
   * noise away between cells than at their centres, which ripples the distance; the blur evens
   * that.
   */
  public RunningSumDistance(Pair pair, double blur, float[] ofColumns) {
    cells = pair.grid().along.cells;

    first = new RunningSums(pair.first, (float) blur, ofColumns);
    second = new RunningSums(pair.second, (float) blur, ofColumns);
    gainFit = new GainFit(pair.grid());
    firstShare = pair.firstShare;
    secondShare = pair.secondShare;
    weights = pair.coverage.isWhole() ? null : new CellWeights(pair);
  }

  @Override
  Gain improvedGain(Volume field) {
    return gainFit.improve(gain, this, field);
  }

  @Override
  void linearise(int slab, float[][] field, Residual out) {
    float[][] samples = out.samples;
    for (float[] row : samples) {
      Rows.clear(row);
    }
    float[] g = samples[8];
    float[] ofSum = samples[9];
    Volume gains = gain.onCells;
    for (int f = 0; f <= cells; f++) {
      // Each image's integral and intensity at this face, and at the one below.
      int here = f % 2 * 4;
      int below = 4 - here;
      first.sample(slab, f, firstShare, field[f], samples[here], samples[here + 1]);
      second.sample(slab, f, -secondShare, field[f], samples[here + 2], samples[here + 3]);
      if (f == 0) {
        continue;
      }
      float[] value = out.value[f - 1];
      float[] signal = out.signal[f - 1];
      float[] lower = out.lower[f - 1];
      float[] upper = out.upper[f - 1];
      // A and B take the place of the integrals below, which are done with.
      Rows.sum(samples[below], 1, samples[here], -1, samples[below]);
      Rows.sum(samples[below + 2], 1, samples[here + 2], -1, samples[below + 2]);
      Rows.sum(value, 1, samples[below], -1, samples[below + 2]);
      Rows.sum(signal, 1, samples[below], 1, samples[below + 2]);
      Rows.sum(lower, -firstShare, samples[below + 1], -secondShare, samples[below + 3]);
      Rows.sum(upper, firstShare, samples[here + 1], secondShare, samples[here + 3]);
      if (gains != null) {
        // Less g times A + B, and times that sum's derivatives.
        Slab.load(gains.planes[f - 1], slab, g);
        Rows.addProduct(value, -1, g, signal);
        Rows.sum(ofSum, -firstShare, samples[below + 1], secondShare, samples[below + 3]);
        Rows.addProduct(lower, -1, g, ofSum);
        Rows.sum(ofSum, firstShare, samples[here + 1], -secondShare, samples[here + 3]);
        Rows.addProduct(upper, -1, g, ofSum);
      }
    }
    if (weights != null) {
      weights.apply(slab, field, out);
    }
  }
}
