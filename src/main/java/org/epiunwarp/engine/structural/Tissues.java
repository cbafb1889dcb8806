package org.epiunwarp.engine.structural;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * The share of each class of tissue in each cell near the brain. A class is a tone at a depth: the
 * same darkness is fluid within the brain, and bone beyond it. Points are classed at the structural
 * scan's own resolution and only then averaged, since a blurred edge passes through every tone.
 */
final class Tissues {
  /**
   * The classes' tones are evenly spread up to the first of these. The last class has the second.
   */
  private static final float BRIGHT = 1.13f;

  private static final float BRIGHTEST = 2.5f;
  private static final int TONES = 8;
  private static final int DEPTHS = 4;
  private static final float FARTHEST = 0.02f;

  /** The distance between a cell's points, and how many it has along an axis. */
  private static final double STEP = 1.2;

  private static final int FEWEST = 2;
  private static final int MOST = 4;

  /** A few dozen levels need only some of the planes. */
  private static final int STRIDE = 3;

  private static final double RIDGE = 1e-3;

  /**
   * The brain's depth, and zero in cells that are far from it or that the structural scan missed.
   */
  final Volume depth;

  /** By plane: the columns of the other cells, and by class their shares. */
  private final int[][] cells;

  private final float[][][] shares;

  Tissues(Brain brain, Grid grid) {
    depth = brain.depth.on(grid, 0);
    depth.multiply(depth.above(FARTHEST));
    cells = new int[grid.along.cells][];
    shares = new float[cells.length][][];
    double[][] offsets = offsets(grid);
    Parallel.forEach(
        cells.length,
        p -> {
          float[] plane = depth.planes[p];
          cells[p] = IntStream.range(0, plane.length).filter(c -> plane[c] > 0).toArray();
          shares[p] = new float[TONES * DEPTHS][cells[p].length];
          for (int n = 0; n < cells[p].length; n++) {
            classify(brain, p, n, offsets);
          }
        });
  }

  /** Of a cell's points from its centre. */
  private static double[][] offsets(Grid grid) {
    int[] counts = new int[3];
    Arrays.setAll(
        counts,
        a -> (int) Math.max(FEWEST, Math.min(MOST, Math.round(grid.axis(a).spacing / STEP))));
    double[][] offsets = new double[counts[0] * counts[1] * counts[2]][3];
    for (int s = 0; s < offsets.length; s++) {
      int[] index = {s % counts[0], s / counts[0] % counts[1], s / (counts[0] * counts[1])};
      Arrays.setAll(offsets[s], a -> ((index[a] + 0.5) / counts[a] - 0.5) * grid.axis(a).spacing);
    }
    return offsets;
  }

  private void classify(Brain brain, int p, int n, double[][] offsets) {
    Grid grid = depth.grid;
    int slice = cells[p][n] / grid.width.cells;
    for (double[] offset : offsets) {
      double x = grid.along.position(p) + offset[0];
      double y = grid.width.position(cells[p][n] % grid.width.cells) + offset[1];
      double z = grid.depth.position(slice) + offset[2];
      float tone = brain.tone.at(x, y, z);
      float deep = brain.depth.at(x, y, z);
      if (Float.isNaN(tone + deep)) {
        depth.planes[p][cells[p][n]] = 0;
        return;
      }
      float t =
          tone < BRIGHT
              ? Math.max(0, tone) / BRIGHT * (TONES - 2)
              : TONES - 2 + Math.min(0.999f, (tone - BRIGHT) / (BRIGHTEST - BRIGHT));
      float d = Math.min(0.999f, deep) * (DEPTHS - 1);
      int first = TONES * (int) d + (int) t;
      t -= (int) t;
      d -= (int) d;
      float deeper = d / offsets.length;
      float shallower = (1 - d) / offsets.length;
      shares[p][first][n] += (1 - t) * shallower;
      shares[p][first + 1][n] += t * shallower;
      shares[p][first + TONES][n] += (1 - t) * deeper;
      shares[p][first + TONES + 1][n] += t * deeper;
    }
  }

  /**
   * The image with one level for each class that is nearest to a target, and is nowhere negative.
   */
  Volume imitation(Volume target, Volume weights) {
    LeastSquares fit =
        LeastSquares.ofParts(
            TONES * DEPTHS,
            (cells.length + STRIDE - 1) / STRIDE,
            (part, n) -> {
              int p = n * STRIDE;
              part.addColumns(shares[p], gather(target, p), gather(weights, p));
            });
    double[] levels = fit.solve(RIDGE, RIDGE / 100 * weights.sum());
    Volume image = depth.zerosLike();
    Parallel.forEach(
        cells.length,
        p -> {
          float[] row = new float[cells[p].length];
          for (int k = 0; k < levels.length; k++) {
            Rows.add(row, (float) levels[k], shares[p][k]);
          }
          for (int n = 0; n < row.length; n++) {
            image.planes[p][cells[p][n]] = Math.max(0, row[n]);
          }
        });
    return image;
  }

  private float[] gather(Volume volume, int p) {
    float[] row = new float[cells[p].length];
    for (int n = 0; n < row.length; n++) {
      row[n] = volume.planes[p][cells[p][n]];
    }
    return row;
  }
}
