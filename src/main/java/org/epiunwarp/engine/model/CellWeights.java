package org.epiunwarp.engine.model;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/**
 * Weighs each cell's residual by a pair's {@link Coverage}. Which cells draw on a gap, or on what
 * lies beyond an open end, depends on the field. The weights follow it, but are not differentiated:
 * else the field would gain by pushing cells out of sight.
 */
final class CellWeights {
  /** A cell has no weight once so many cells' worth of its signal was not seen. */
  private static final float BLIND = 0.3f;

  private final int cells;
  private final boolean wraps;
  private final float[] shares;
  private final RunningSums[] gaps;
  private final @Nullable Volume trust;

  CellWeights(Pair pair) {
    Coverage coverage = pair.coverage;
    cells = pair.grid().along.cells;
    wraps = coverage.wraps;
    shares = new float[] {pair.firstShare, -pair.secondShare};
    float[] ones = Rows.filled(pair.grid().columns(), 1);
    Pair unseen = coverage.gaps;
    gaps =
        unseen == null
            ? new RunningSums[0]
            : new RunningSums[] {
              new RunningSums(unseen.first, 0, ones), new RunningSums(unseen.second, 0, ones)
            };
    trust = coverage.trust == null ? null : Resampling.to(coverage.trust, pair.grid());
  }

  void apply(int slab, float[][] field, Residual out) {
    float[] weight = out.samples[0];
    float[] unseenBelow = out.samples[1];
    float[] row = out.samples[2];
    boolean blind = !wraps || gaps.length > 0;
    if (blind) {
      unseenUpTo(slab, 0, field[0], unseenBelow, out.samples);
    }
    for (int i = 0; i < cells; i++) {
      Arrays.fill(weight, 1);
      if (blind) {
        Rows.add(weight, 1 / BLIND, unseenBelow);
        unseenUpTo(slab, i + 1, field[i + 1], unseenBelow, out.samples);
        Rows.add(weight, -1 / BLIND, unseenBelow);
        Rows.clamp(weight, 0, 1);
      }
      if (trust != null) {
        Slab.load(trust.planes[i], slab, row);
        Rows.multiply(weight, weight, row);
      }
      Rows.multiply(out.value[i], weight, out.value[i]);
      Rows.multiply(out.signal[i], weight, out.signal[i]);
      Rows.multiply(out.lower[i], weight, out.lower[i]);
      Rows.multiply(out.upper[i], weight, out.upper[i]);
    }
  }

  /** The running sum of what the two images did not see, up to where a face lands in each. */
  private void unseenUpTo(int slab, int face, float[] field, float[] sum, float[][] scratch) {
    Rows.clear(sum);
    for (int side = 0; side < 2; side++) {
      if (gaps.length > 0) {
        gaps[side].sample(slab, face, shares[side], field, scratch[2], scratch[3]);
        Rows.add(sum, 1, scratch[2]);
      }
      if (!wraps) {
        addOvershoot(sum, face, shares[side], field);
      }
    }
  }

  /** Interpolation mixes the other end into the last half cell, so that counts as beyond. */
  private void addOvershoot(float[] sum, int face, float share, float[] field) {
    for (int lane = 0; lane < sum.length; lane++) {
      float position = face + share * field[lane];
      sum[lane] += Math.min(0, position - 0.5f) + Math.max(0, position + 0.5f - cells);
    }
  }
}
