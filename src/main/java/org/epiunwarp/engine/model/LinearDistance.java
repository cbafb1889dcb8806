package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * A residual that was expanded about a field b₀: {@code r = r₀ + s · A (b − b₀)}, where A averages
 * a cell's two faces.
 */
public final class LinearDistance extends Distance {
  private final Volume start;
  private final Volume value;
  private final Volume slope;

  /** Takes b₀, r₀ and s. */
  public LinearDistance(Volume start, Volume value, Volume slope) {
    this.start = start;
    this.value = value;
    this.slope = slope;
  }

  @Override
  void linearise(int slab, float[][] field, Residual out) {
    float[] change = out.samples[0];
    for (int i = 0; i < out.value.length; i++) {
      Slab.load(value.planes[i], slab, out.value[i]);
      Slab.load(slope.planes[i], slab, out.lower[i]);
      Rows.scale(out.lower[i], 0.5f, out.lower[i]);
      Rows.copy(out.lower[i], out.upper[i]);
      for (int face = i; face <= i + 1; face++) {
        Slab.load(start.planes[face], slab, change);
        Rows.sum(change, 1, field[face], -1, change);
        Rows.addProduct(out.value[i], 1, out.lower[i], change);
      }
    }
  }
}
