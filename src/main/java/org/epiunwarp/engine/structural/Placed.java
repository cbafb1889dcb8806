package org.epiunwarp.engine.structural;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.RigidMotion;

/**
 * A volume as it lies in the scan's frame: lengths along its layout, from the middle of its grid.
 */
public final class Placed {
  /** Interpolation blurs too, so cells are first averaged to less than the size that is wanted. */
  static final double SHARPNESS = 1.3;

  /** In cells: how far it reaches beyond its last centres. */
  private static final float EDGE = 0.5f;

  private final Volume volume;

  /** Three rows of four numbers, which take a point of the frame to the volume's indices. */
  private final double[][] map;

  private Placed(Volume volume, double[][] map) {
    this.volume = volume;
    this.map = map;
  }

  /**
   * Places a flat array. Each affine has three rows of four numbers, from voxel indices to mm in
   * the scanner.
   */
  public static Placed of(
      float[] values, int[] size, double[] affine, Layout scan, double[] scanAffine) {
    DMatrixRMaj fromFrame = new DMatrixRMaj(4, 4);
    fromFrame.set(3, 3, 1);
    for (int a = 0; a < 3; a++) {
      fromFrame.set(scan.axes()[a], a, 1 / scan.grid.axis(a).spacing);
      fromFrame.set(scan.axes()[a], 3, scan.grid.axis(a).index(0));
    }
    DMatrixRMaj toIndices = new DMatrixRMaj(4, 4);
    CommonOps_DDRM.solve(
        matrix(affine), CommonOps_DDRM.mult(matrix(scanAffine), fromFrame, null), toIndices);
    Layout own = new Layout(size, spacing(affine), 2);
    double[][] map = new double[3][];
    Arrays.setAll(
        map, a -> Arrays.copyOfRange(toIndices.data, 4 * own.axes()[a], 4 * own.axes()[a] + 4));
    return new Placed(own.toVolume(Rows.finite(values)), map);
  }

  /** The voxel's edges. */
  public static double[] spacing(double[] affine) {
    return IntStream.range(0, 3)
        .mapToDouble(a -> Vectors.length(new double[] {affine[a], affine[4 + a], affine[8 + a]}))
        .toArray();
  }

  private static DMatrixRMaj matrix(double[] affine) {
    DMatrixRMaj matrix = DMatrixRMaj.wrap(4, 4, Arrays.copyOf(affine, 16));
    matrix.set(3, 3, 1);
    return matrix;
  }

  /** A volume whose grid has the frame's axes and middle. */
  static Placed of(Volume volume) {
    double[][] map = new double[3][4];
    for (int a = 0; a < 3; a++) {
      map[a][a] = 1 / volume.grid.axis(a).spacing;
      map[a][3] = volume.grid.axis(a).index(0);
    }
    return new Placed(volume, map);
  }

  /** What lay at T(x) then lies at x. */
  public Placed after(RigidMotion motion) {
    double[][] product = new double[3][4];
    for (int a = 0; a < 3; a++) {
      product[a][3] = map[a][3];
      for (int k = 0; k < 3; k++) {
        for (int b = 0; b < 4; b++) {
          product[a][b] += map[a][k] * (b < 3 ? motion.rotation(k, b) : motion.shift[k]);
        }
      }
    }
    return new Placed(volume, product);
  }

  Placed shifted(double... by) {
    return after(new RigidMotion(new double[3], by));
  }

  /** For a frame whose unit of length is that. */
  Placed inUnitsOf(double length) {
    double[][] scaled = new double[3][4];
    for (int n = 0; n < 12; n++) {
      scaled[n / 4][n % 4] = map[n / 4][n % 4] * (n % 4 < 3 ? length : 1);
    }
    return new Placed(volume.withGrid(volume.grid.inUnitsOf(length)), scaled);
  }

  /** As a scan on that grid would show it, with zero where it does not reach. */
  Volume seenBy(Grid grid) {
    return coarsened(Math.min(grid.along.spacing, grid.width.spacing) / SHARPNESS).on(grid, 0);
  }

  /** Where its middle lies in the frame. */
  double[] middle() {
    LeastSquares system = new LeastSquares(3);
    for (int a = 0; a < 3; a++) {
      system.add(map[a], volume.grid.axis(a).index(0) - map[a][3], 1);
    }
    return system.solve(0, 0);
  }

  /** The longest side of its grid. */
  double extent() {
    Grid grid = volume.grid;
    return Math.max(grid.along.extent(), Math.max(grid.width.extent(), grid.depth.extent()));
  }

  /** Averaged to cells of at least that size. */
  Placed coarsened(double size) {
    Grid coarse = volume.grid.withCellsOfAtLeast(size);
    double[][] scaled = new double[3][4];
    for (int a = 0; a < 3; a++) {
      double ratio = volume.grid.axis(a).spacing / coarse.axis(a).spacing;
      double[] row = map[a];
      Arrays.setAll(scaled[a], b -> b < 3 ? ratio * row[b] : ratio * (row[b] + 0.5) - 0.5);
    }
    return new Placed(Resampling.to(volume, coarse), scaled);
  }

  /** Its values at a grid's centres, with a given one where it does not reach. */
  Volume on(Grid grid, float beyond) {
    return sampled(grid, EDGE, beyond);
  }

  /** The same for a smooth image such as a field, whose nearest value serves beyond its edge. */
  public Volume extendedTo(Grid grid) {
    return sampled(grid, Float.MAX_VALUE, 0);
  }

  private Volume sampled(Grid grid, float reach, float beyond) {
    Volume result = Volume.onCells(grid);
    Parallel.forEach(
        grid.along.cells,
        p -> {
          for (int k = 0, c = 0; k < grid.depth.cells; k++) {
            for (int i = 0; i < grid.width.cells; i++, c++) {
              float value =
                  at(grid.along.position(p), grid.width.position(i), grid.depth.position(k), reach);
              result.planes[p][c] = Float.isNaN(value) ? beyond : value;
            }
          }
        });
    return result;
  }

  /** By linear interpolation, and NaN where it does not reach. */
  float at(double x, double y, double z) {
    return at(x, y, z, EDGE);
  }

  private float at(double x, double y, double z, float reach) {
    Grid grid = volume.grid;
    float p = index(0, x, y, z, grid.along.cells, reach);
    float i = index(1, x, y, z, grid.width.cells, reach);
    float k = index(2, x, y, z, grid.depth.cells, reach);
    if (Float.isNaN(p + i + k)) {
      return Float.NaN;
    }
    float below = inPlane(volume.planes[(int) p], i, k);
    return below + (p - (int) p) * (inPlane(volume.planes[next(p)], i, k) - below);
  }

  private float index(int axis, double x, double y, double z, int cells, float reach) {
    double[] row = map[axis];
    float index = (float) (row[0] * x + row[1] * y + row[2] * z + row[3]);
    return !(index >= -reach && index <= cells - 1 + reach)
        ? Float.NaN
        : index < 0 ? 0 : index > cells - 1 ? cells - 1 : index;
  }

  private float inPlane(float[] plane, float i, float k) {
    int width = volume.grid.width.cells;
    float near = inRow(plane, width * (int) k, i);
    return near + (k - (int) k) * (inRow(plane, next(k) * width, i) - near);
  }

  private static float inRow(float[] plane, int start, float i) {
    float left = plane[start + (int) i];
    return left + (i - (int) i) * (plane[start + next(i)] - left);
  }

  private static int next(float index) {
    int whole = (int) index;
    return index > whole ? whole + 1 : whole;
  }
}
