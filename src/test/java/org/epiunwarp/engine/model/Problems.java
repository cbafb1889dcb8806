package org.epiunwarp.engine.model;

import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/** Small random problems, and their residuals written plainly in double precision. */
public final class Problems {
  private Problems() {}

  /** Two unrelated images, with unequal readouts. */
  public static Pair pair(Grid grid, Random random) {
    return new Pair(
        Dense.random(Volume.onCells(grid), random, 0, 10),
        Dense.random(Volume.onCells(grid), random, 0, 10),
        1,
        0.8f);
  }

  /** A feasible field that carries some faces out of the column. */
  public static Volume field(Grid grid, Random random) {
    Volume field = Dense.random(Volume.onFaces(grid), random, -0.6, 0.6);
    Rows.scale(field.planes[0], 4, field.planes[0]);
    for (int f = 1; f < field.planes.length; f++) {
      Rows.add(field.planes[f], 1, field.planes[f - 1]);
    }
    return field;
  }

  public static Objective published(Pair pair, double alpha) {
    return new Objective(pair.grid(), new SampledDistance(pair), alpha, null, 1);
  }

  /** The curvature weights span two decades, and the force limit is reached at some faces. */
  public static Objective curved(Pair pair, double alpha, Random random) {
    Curvature term =
        new Curvature(Dense.random(Volume.onFaces(pair.grid()), random, 0.1, 10), 1, 15);
    return new Objective(
        pair.grid(),
        new RunningSumDistance(pair, 0, Rows.filled(pair.grid().columns(), 1)),
        alpha,
        term,
        Model.FOLDING_LIMIT);
  }

  /** r(b), by the formula in each {@link Distance}'s description. */
  public static DMatrixRMaj residual(Pair pair, boolean published, DMatrixRMaj field) {
    int columns = pair.grid().columns();
    DMatrixRMaj r = new DMatrixRMaj((int) pair.grid().cells(), 1);
    for (int at = 0; at < r.numRows; at++) {
      double below = field.get(at);
      double above = field.get(at + columns);
      for (int sign = 1; sign >= -1; sign -= 2) {
        float[] column = new float[pair.grid().along.cells];
        Slab.readLane((sign > 0 ? pair.first : pair.second).planes, at % columns, column);
        double share = sign > 0 ? pair.firstShare : -pair.secondShare;
        double from = at / columns + share * below;
        double to = at / columns + 1 + share * above;
        r.data[at] +=
            sign
                * (published
                    ? sample(column, (from + to) / 2) * (to - from)
                    : integral(column, from, to));
      }
    }
    return r;
  }

  /** The residual's Jacobian by central differences. */
  public static DMatrixRMaj jacobian(Pair pair, boolean published, DMatrixRMaj field) {
    double step = 1e-6;
    DMatrixRMaj jacobian = new DMatrixRMaj((int) pair.grid().cells(), field.numRows);
    for (int j = 0; j < field.numRows; j++) {
      DMatrixRMaj ahead = residual(pair, published, moved(field, j, step));
      DMatrixRMaj behind = residual(pair, published, moved(field, j, -step));
      CommonOps_DDRM.insert(Dense.sum(0.5 / step, ahead, -0.5 / step, behind), jacobian, 0, j);
    }
    return jacobian;
  }

  public static DMatrixRMaj moved(DMatrixRMaj vector, int index, double step) {
    DMatrixRMaj moved = vector.copy();
    moved.data[index] += step;
    return moved;
  }

  /** A sum of hat functions, zero outside. */
  private static double sample(float[] column, double x) {
    return IntStream.range(0, column.length)
        .mapToDouble(i -> column[i] * Math.max(0, 1 - Math.abs(x - i - 0.5)))
        .sum();
  }

  /** The integral of a periodic sum of hat functions. */
  private static double integral(float[] column, double from, double to) {
    return IntStream.range((int) from - 3, (int) to + 3)
        .mapToDouble(
            i ->
                column[Math.floorMod(i, column.length)]
                    * (hatArea(to - i - 0.5) - hatArea(from - i - 0.5)))
        .sum();
  }

  private static double hatArea(double upTo) {
    double x = Math.max(-1, Math.min(1, upTo));
    return 0.5 + x - x * Math.abs(x) / 2;
  }
}
