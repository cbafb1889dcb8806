package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * A residual that conserves signal: {@code r = δ₁(C₁(f + b) − C₂(f − b))}, where f are the faces
 * and C is the integral of a linearly interpolated column. Its Jacobian is {@code δ₁ diag(I₁ +
 * I₂)}.
 *
 * <p>Columns are periodic, as the scanner wraps signal that leaves the field of view.
 */
public final class RunningSumDistance extends Distance {
  private final int cells;
  private final float[][] first;
  private final float[][] second;
  private final float firstShare;
  private final float secondShare;

  /**
   * Each column is first blurred by {@code (blur, 1 − 2·blur, blur)}. Interpolation averages more
   * noise away between cells than at their centres, which ripples the distance; the blur evens
   * that.
   */
  public RunningSumDistance(Pair pair, double blur) {
    cells = pair.grid().along.cells;
    first = runningSums(pair.first, (float) blur);
    second = runningSums(pair.second, (float) blur);
    firstShare = pair.firstShare;
    secondShare = pair.secondShare;
  }

  /** One array per slab, whose rows are the faces from −1 to one past the last. */
  private static float[][] runningSums(Volume image, float blur) {
    int cells = image.planes.length;
    float[][] slabs = new float[Slab.count(image.grid)][];
    Parallel.forEach(
        slabs.length,
        slab -> {
          slabs[slab] = new float[(cells + 3) * Slab.WIDTH];
          float[] sum = new float[Slab.WIDTH];
          float[] row = new float[Slab.WIDTH];
          for (int cell = -1; cell <= cells; cell++) {
            for (int k = -1; k <= 1; k++) {
              Slab.load(image.planes[Math.floorMod(cell + k, cells)], slab, row);
              Rows.add(sum, k == 0 ? 1 - 2 * blur : blur, row);
            }
            System.arraycopy(sum, 0, slabs[slab], (cell + 2) * Slab.WIDTH, Slab.WIDTH);
          }
        });
    return slabs;
  }

  @Override
  void linearise(int slab, float[][] field, Residual out) {
    float[][] samples = out.samples;
    for (int f = 0; f <= cells; f++) {
      sample(first[slab], f, firstShare, field[f], samples[0], samples[1]);
      sample(second[slab], f, -secondShare, field[f], samples[2], samples[3]);
      // The mismatch at a face counts against the cell above it, and for the cell below.
      Rows.sum(out.value[f], -1, samples[0], 1, samples[2]);
      Rows.sum(out.lower[f], -firstShare, samples[1], -secondShare, samples[3]);
      if (f > 0) {
        Rows.add(out.value[f - 1], -1, out.value[f]);
        Rows.scale(out.upper[f - 1], -1, out.lower[f]);
      }
    }
  }

  /** C and I = C′ at {@code face + share·b}. C is the quadratic B-spline of the running sums. */
  private void sample(
      float[] sums, int face, float share, float[] field, float[] integral, float[] intensity) {
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      float position = face + share * field[lane];
      float wrapped = 0;
      if (position < 0 || position > cells) {
        float turns = (float) Math.floor(position / cells);
        position -= turns * cells;
        wrapped = turns * (sums[(cells + 1) * Slab.WIDTH + lane] - sums[Slab.WIDTH + lane]);
      }
      int nearest = (int) (position + 0.5f);
      float t = position - nearest;
      int at = nearest * Slab.WIDTH + lane;
      float here = sums[at + Slab.WIDTH];
      float below = here - sums[at];
      float above = sums[at + 2 * Slab.WIDTH] - here;
      float mean = 0.5f * (above + below);
      float rise = above - below;
      integral[lane] = wrapped + here + (t * mean + rise * (0.5f * t * t + 0.125f));
      intensity[lane] = mean + t * rise;
    }
  }
}
