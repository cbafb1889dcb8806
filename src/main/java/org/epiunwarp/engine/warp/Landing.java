package org.epiunwarp.engine.warp;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Rounding;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;

/** Where the faces of one slab's columns land in the distorted image. A whole series shares it. */
final class Landing {
  /** A column that is squeezed further is not followed further. */
  private static final float LEAST_STRETCH = 0.2f;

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

  /**
   * The other way round: for each distorted cell, in rows end to end, the place in the column that
   * lands on its centre. It is exact where the stretch is even.
   */
  void invert(float[][] positions, float[] sources) {
    int last = cells.length - 1;
    float[] source = new float[Slab.WIDTH];
    float[] stretch = new float[Slab.WIDTH];
    for (int cell = 0; cell < last; cell++) {
      // A cell near an end, on which only what wraps round lands, stands for itself.
      Rows.fill(source, cell + 0.5f);
      System.arraycopy(source, 0, sources, cell * Slab.WIDTH, Slab.WIDTH);
    }
    for (int face = 0; face <= last; face++) {
      int below = Math.max(face - 1, 0);
      int above = Math.min(face + 1, last);
      float share = 1f / (above - below);
      Rows.sum(stretch, share, positions[above], -share, positions[below]);
      Rows.clamp(stretch, LEAST_STRETCH, Float.MAX_VALUE);
      Rows.fill(source, 0.5f);
      Rows.add(source, -1, fractions[face]);
      Rows.divide(source, source, stretch);
      scatter(source, face, positions[face], sources);
    }
    for (int n = 0; n < length; n += 4) {
      int cell = exceptions[n];
      int lane = exceptions[n + 1];
      float start = positions[cell][lane];
      int end = Math.min(last, exceptions[n + 3]);
      for (int passed = Math.max(0, exceptions[n + 2] + 1); passed < end; passed++) {
        sources[passed * Slab.WIDTH + lane] =
            cell + (passed + 0.5f - start) / (positions[cell + 1][lane] - start);
      }
    }
  }

  private void scatter(float[] beyond, int face, float[] positions, float[] sources) {
    int[] index = cells[face];
    float end = cells.length - 1;
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      if (positions[lane] >= 0 && positions[lane] < end) {
        sources[index[lane]] = face + beyond[lane];
      }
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
