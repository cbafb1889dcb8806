package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * The paper's residual, by the midpoint rule: {@code r = I₁(x + Ab)(1 + δ₁b) − I₂(x − Ab)(1 −
 * δ₁b)}, where A averages a cell's two faces. The images are interpolated linearly and are zero
 * outside.
 */
public final class SampledDistance extends Distance {
  private final int cells;
  private final float[][] first;
  private final float[][] second;
  private final float firstShare;
  private final float secondShare;

  public SampledDistance(Pair pair) {
    cells = pair.grid().along.cells;
    first = padded(pair.first);
    second = padded(pair.second);
    firstShare = pair.firstShare;
    secondShare = pair.secondShare;
  }

  /** One array per slab, with a row of zeros before and after the cells. */
  private static float[][] padded(Volume image) {
    float[][] slabs = new float[Slab.count(image.grid)][];
    Parallel.forEach(
        slabs.length,
        slab -> {
          slabs[slab] = new float[(image.planes.length + 2) * Slab.WIDTH];
          int lanes = Slab.lanes(image.grid, slab);
          for (int p = 0; p < image.planes.length; p++) {
            System.arraycopy(
                image.planes[p], slab * Slab.WIDTH, slabs[slab], (p + 1) * Slab.WIDTH, lanes);
          }
        });
    return slabs;
  }

  @Override
  void linearise(int slab, float[][] field, Residual out) {
    float[] middle = out.samples[0];
    float[] slope = out.samples[1];
    for (int i = 0; i < cells; i++) {
      Rows.sum(middle, 0.5f, field[i], 0.5f, field[i + 1]);
      Rows.sum(slope, -1, field[i], 1, field[i + 1]);
      Rows.clear(out.value[i]);
      Rows.clear(out.lower[i]);
      Rows.clear(out.upper[i]);
      addImage(first[slab], 1, firstShare, i, out);
      addImage(second[slab], -1, secondShare, i, out);
    }
  }

  /** Adds {@code sign · I(x + s·Ab)(1 + s·δ₁b)} for {@code s = sign · share}. */
  private void addImage(float[] image, float sign, float share, int cell, Residual out) {
    float[] middle = out.samples[0];
    float[] slope = out.samples[1];
    float[] value = out.value[cell];
    float[] lower = out.lower[cell];
    float[] upper = out.upper[cell];
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      float position = cell + 1 + sign * share * middle[lane];
      if (position > 0 && position < cells + 1) {
        int row = (int) position;
        int at = row * Slab.WIDTH + lane;
        float rise = image[at + Slab.WIDTH] - image[at];
        float intensity = image[at] + (position - row) * rise;
        if (position == row) {
          // At a knot, as for b = 0, favouring one side would break the two images' symmetry.
          rise = 0.5f * (image[at + Slab.WIDTH] - image[at - Slab.WIDTH]);
        }
        float stretch = 1 + sign * share * slope[lane];
        value[lane] += sign * intensity * stretch;
        lower[lane] += share * (0.5f * rise * stretch - intensity);
        upper[lane] += share * (0.5f * rise * stretch + intensity);
      }
    }
  }
}
