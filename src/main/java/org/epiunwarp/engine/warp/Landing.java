package org.epiunwarp.engine.warp;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Rounding;
import org.epiunwarp.engine.grid.Slab;

/** Where the faces of one slab's columns land in the distorted image. A whole series shares it. */
final class Landing {
  /** By face and lane: the cell, as an index into rows that lie end to end, and how far into it. */
  final int[][] cells;

  final float[][] fractions;

  /**
   * Most faces land one cell beyond the face before. For each other, there are four numbers here:
   * the corrected cell below it, the lane, and the two distorted cells, not wrapped.
   */
  int[] exceptions = new int[Slab.WIDTH];

  int length;

  Landing(int faces) {
    cells = new int[faces][Slab.WIDTH];
    fractions = Slab.rows(faces);
  }

  /** Takes positions that are in order, by face and lane. */
  Landing at(float[][] positions) {
    length = 0;
    int[] previous = new int[Slab.WIDTH];
    for (int face = 0; face < positions.length; face++) {
      locate(face, positions[face], previous);
    }
    return this;
  }

  private void locate(int face, float[] positions, int[] previous) {
    int count = cells.length - 1;
    int[] index = cells[face];
    float[] fraction = fractions[face];
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      float position = positions[lane];
      int cell = Rounding.floor(position);
      index[lane] =
          (cell >= 0 && cell < count ? cell : Math.floorMod(cell, count)) * Slab.WIDTH + lane;
      fraction[lane] = position - cell;
      if (cell != previous[lane] + 1 && face > 0) {
        addException(face - 1, lane, previous[lane], cell);
      }
      previous[lane] = cell;
    }
  }

  private void addException(int cell, int lane, int from, int to) {
    if (length == exceptions.length) {
      exceptions = Arrays.copyOf(exceptions, 2 * length);
    }
    exceptions[length++] = cell;
    exceptions[length++] = lane;
    exceptions[length++] = from;
    exceptions[length++] = to;
  }
}
