package org.epiunwarp.engine.structural;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;

/** The columns of a grid that are near the head. The others are not worth working on. */
final class Window {
  final Grid grid;
  private final double[] centre;

  private Window(Grid grid, double[] centre) {
    this.grid = grid;
    this.centre = centre;
  }

  /** Takes a mask that is not empty. */
  static Window around(Volume mask, double margin) {
    Grid grid = mask.grid;
    float[] sums = mask.columnSums();
    int width = grid.width.cells;
    Axis[] axes = {grid.along, grid.width, grid.depth};
    double[] centre = new double[3];
    for (int a = 1; a < 3; a++) {
      IntUnaryOperator index = a == 1 ? c -> c % width : c -> c / width;
      IntSummaryStatistics met =
          IntStream.range(0, sums.length).filter(c -> sums[c] > 0).map(index).summaryStatistics();
      int spare = (int) Math.ceil(margin / axes[a].spacing);
      int first = Math.max(0, met.getMin() - spare);
      int last = Math.min(axes[a].cells - 1, met.getMax() + spare);
      centre[a] = axes[a].position((first + last) / 2.0);
      axes[a] = new Axis(last - first + 1, axes[a].spacing);
    }
    return new Window(new Grid(axes[0], axes[1], axes[2]), centre);
  }

  /** From the scan's frame to the window's own. */
  Placed into(Placed placed) {
    return placed.shifted(centre);
  }

  Placed outOf(Placed placed) {
    return placed.shifted(Arrays.stream(centre).map(x -> -x).toArray());
  }

  Volume cut(Volume whole) {
    return into(Placed.of(whole)).on(grid, 0);
  }

  /**
   * The inverse of {@link #cut}, on cells or on faces. Beyond the window, its nearest column
   * serves.
   */
  Volume extend(Volume part, Grid whole) {
    Volume result = part.isOnFaces() ? Volume.onFaces(whole) : Volume.onCells(whole);
    for (int c = 0; c < whole.columns(); c++) {
      int slice = c / whole.width.cells;
      int i =
          grid.width.nearest(
              grid.width.index(whole.width.position(c % whole.width.cells) - centre[1]));
      int k = grid.depth.nearest(grid.depth.index(whole.depth.position(slice) - centre[2]));
      for (int p = 0; p < part.planes.length; p++) {
        result.planes[p][c] = part.planes[p][k * grid.width.cells + i];
      }
    }
    return result;
  }
}
