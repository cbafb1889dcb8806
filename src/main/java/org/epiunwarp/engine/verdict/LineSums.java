package org.epiunwarp.engine.verdict;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Pair;

/** How far two images' sums along parallel lines are apart, as a part of their signal. */
final class LineSums {
  private final Volume difference;
  private final double signal;

  LineSums(Pair pair) {
    difference = pair.difference();
    signal = pair.first.sum();
  }

  /** Along axis 0, 1 or 2: the grid's along, width or depth. */
  double apart(int axis) {
    return magnitude(difference.turned(axis).columnSums());
  }

  /** Along lines that advance by so many cells of width (1) or depth (2) from plane to plane. */
  double apartAlongDiagonal(int axis, double slope) {
    Grid grid = difference.grid;
    int width = grid.width.cells;
    int across = axis == 1 ? width : grid.depth.cells;
    int margin = (int) Math.ceil(Math.abs(slope) * grid.along.cells);
    int lines = across + 2 * margin;
    float[] sums = new float[lines * (grid.columns() / across)];
    for (int p = 0; p < grid.along.cells; p++) {
      int start = margin + (int) Math.round(slope * p);
      for (int c = 0; c < grid.columns(); c++) {
        int line = axis == 1 ? c / width * lines + c % width : c % width * lines + c / width;
        sums[start + line] += difference.planes[p][c];
      }
    }
    return magnitude(sums);
  }

  private double magnitude(float[] sums) {
    double total = 0;
    for (float sum : sums) {
      total += Math.abs(sum);
    }
    return total / signal;
  }
}
