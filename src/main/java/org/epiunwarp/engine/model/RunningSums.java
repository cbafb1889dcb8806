package org.epiunwarp.engine.model;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rounding;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/** The integral C of each column of an image, at any position. Columns are periodic. */
final class RunningSums {
  private final int cells;

  /** One array per slab, whose rows are the faces from −1 to one past the last. */
  private final float[][] slabs;

  /** For each slab, the lanes that have any weight. */
  private final int[][] lanes;

  /** Each column is first blurred by {@code (blur, 1 − 2·blur, blur)}, and weighted. */
  RunningSums(Volume image, float blur, float[] weights) {
    cells = image.planes.length;
    slabs = new float[Slab.count(image.grid)][];
    lanes = new int[slabs.length][];
    Parallel.forEach(
        slabs.length,
        slab -> {
          slabs[slab] = sums(image, slab, blur, weights);
          lanes[slab] = weighted(weights, slab * Slab.WIDTH, Slab.lanes(image.grid, slab));
        });
  }

  private static int[] weighted(float[] weights, int start, int count) {
    int[] found = new int[count];
    int length = 0;
    for (int lane = 0; lane < count; lane++) {
      found[length] = lane;
      length += weights[start + lane] > 0 ? 1 : 0;
    }
    return Arrays.copyOf(found, length);
  }

  private static float[] sums(Volume image, int slab, float blur, float[] weights) {
    int cells = image.planes.length;
    float[] sums = new float[(cells + 3) * Slab.WIDTH];
    float[] sum = new float[Slab.WIDTH];
    float[] row = new float[Slab.WIDTH];
    float[] weight = new float[Slab.WIDTH];
    Slab.load(weights, slab, weight);
    int reach = blur > 0 ? 1 : 0;
    for (int cell = -1; cell <= cells; cell++) {
      for (int k = -reach; k <= reach; k++) {
        Slab.load(image.planes[Math.floorMod(cell + k, cells)], slab, row);
        Rows.addProduct(sum, k == 0 ? 1 - 2 * blur : blur, weight, row);
      }
      System.arraycopy(sum, 0, sums, (cell + 2) * Slab.WIDTH, Slab.WIDTH);
    }
    return sums;
  }

  /**
   * C and I = C′ at {@code face + share·b}. C is the quadratic B-spline of the running sums. Lanes
   * with no weight are not written.
   */
  void sample(int slab, int face, float share, float[] field, float[] integral, float[] intensity) {
    float[] sums = slabs[slab];
    float origin = face;
    float length = cells;
    for (int lane : lanes[slab]) {
      float position = origin + share * field[lane];
      float wrapped = 0;
      if (!(position >= 0 && position <= length)) {
        float turns = (float) Math.floor(position / length);
        position -= turns * length;
        // A field that has broken down still gets an index.
        position = position >= 0 && position <= length ? position : 0;
        wrapped = turns * (sums[(cells + 1) * Slab.WIDTH + lane] - sums[Slab.WIDTH + lane]);
      }
      float t = Rounding.rest(position);
      int at = Rounding.nearest(position) * Slab.WIDTH + lane;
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
