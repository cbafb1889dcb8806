package org.epiunwarp.engine.match;

import java.util.Arrays;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.model.ColumnSums;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.warp.RigidMotion;

/**
 * Finds the head's motion from the two images' column sums, which no field can change. So the field
 * cannot absorb the motion, nor the motion the field.
 *
 * <p>Each image is moved half-way towards the other and summed along its columns. Gauss-Newton,
 * with Cauchy weights against lost signal, fits three turns, the two shifts across the columns and
 * a smooth gain.
 */
final class MotionFit {

  /** A tilt shears the columns, and so many pieces of them follow it closely enough. */
  private static final int PIECES = 16;

  private static final int MOST_CELLS_ACROSS = 128;
  private static final double BLUR_CELLS = 0.5;
  private static final int MOST_ITERATIONS = 20;
  private static final int GAIN_ROUNDS = 3;

  /** Movements in cells: the step that ends the fit, and the motion too small to undo. */
  private static final double CONVERGED = 0.01;

  private static final double NEGLIGIBLE = 0.03;

  /** The part of the misfit that a motion must explain to be believed. */
  private static final double LEAST_GAIN = 0.15;

  /** The Cauchy weight halves at this multiple of the median misfit. */
  private static final double OUTLIER = 2;

  private static final double DAMPING = 1e-6;

  private final Pair pieces;
  private final float[] excused;
  private final Grid grid;
  private final double cell;

  /** The turn, and the shifts in width and depth. */
  private final double[] estimate = new double[Projections.MOTIONS];

  private final double[] gain = new double[Projections.POLYNOMIALS.count()];

  private MotionFit(Pair pair) {
    Grid full = pair.grid();
    grid = new Grid(atMost(full.along, PIECES), halved(full.width), halved(full.depth));
    cell = Math.min(grid.width.spacing, grid.depth.spacing);
    // The pyramid's next level is there already, and far quicker to average.
    boolean halves = grid.width.cells < full.width.cells && grid.depth.cells < full.depth.cells;
    Pair coarse = (halves ? pair.coarsenedTo(full.coarser().cells()) : pair).averagedTo(grid);
    excused = new ColumnSums(coarse).excused;
    double blur = BLUR_CELLS * Math.sqrt(grid.width.spacing * grid.depth.spacing);
    pieces =
        coarse.with(
            Resampling.blur(coarse.first, 0, blur), Resampling.blur(coarse.second, 0, blur));
  }

  private static Axis atMost(Axis axis, int cells) {
    return axis.withCells(Math.min(axis.cells, cells));
  }

  private static Axis halved(Axis axis) {
    return axis.cells <= MOST_CELLS_ACROSS ? axis : halved(axis.withCells((axis.cells + 1) / 2));
  }

  /** Takes a pair on the robust scale. */
  static RigidMotion of(Pair pair) {
    return new MotionFit(pair).fit();
  }

  private RigidMotion fit() {
    Projections current = project();
    for (int round = 0; round < GAIN_ROUNDS; round++) {
      step(current, false);
    }
    double[] still = misfits(current);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] step = step(current, true);
      current = project();
      if (!(reach(step) > CONVERGED * cell)) {
        break;
      }
    }
    double[] moved = misfits(current);
    double scale = outlierScale(moved);
    boolean believed =
        reach(estimate) > NEGLIGIBLE * cell
            && cost(moved, scale) < (1 - LEAST_GAIN) * cost(still, scale);
    if (!believed) {
      return RigidMotion.NONE;
    }
    RigidMotion half = half(1);
    double[] t = half.shift;
    return new RigidMotion(
        new double[] {estimate[0], estimate[1], estimate[2]},
        new double[] {
          half.map(0, t[0], t[1], t[2]),
          half.map(1, t[0], t[1], t[2]),
          half.map(2, t[0], t[1], t[2])
        });
  }

  /** About how far a typical point of the object moves. */
  private double reach(double[] motion) {
    double radius = grid.along.extent() / 4;
    double turn = motion[0] * motion[0] + motion[1] * motion[1] + motion[2] * motion[2];
    return Math.sqrt(turn * radius * radius + motion[3] * motion[3] + motion[4] * motion[4]);
  }

  /** Half of the estimate, or with a sign of −1 the inverse of that. */
  private RigidMotion half(int sign) {
    double f = sign / 2.0;
    double[] turn = {f * estimate[0], f * estimate[1], f * estimate[2]};
    double[] shift = {0, f * estimate[3], f * estimate[4]};
    if (sign < 0) {
      RigidMotion back = new RigidMotion(turn, new double[3]);
      double[] t = shift.clone();
      for (int a = 0; a < 3; a++) {
        shift[a] = back.map(a, t[0], t[1], t[2]);
      }
    }
    return new RigidMotion(turn, shift);
  }

  private Projections project() {
    return new Projections(pieces, excused, half(-1), half(1));
  }

  /** Of the usable columns, with the gain taken out. */
  private double[] misfits(Projections projections) {
    double[] misfits = new double[projections.usable.length];
    for (int n = 0; n < misfits.length; n++) {
      misfits[n] = projections.misfit[projections.usable[n]];
      for (int k = 0; k < gain.length; k++) {
        misfits[n] += gain[k] * projections.rows[n][Projections.MOTIONS + k];
      }
    }
    return misfits;
  }

  /** Takes a step in the gain, and in the motion too if it may. */
  private double[] step(Projections projections, boolean moving) {
    double[] misfits = misfits(projections);
    double scale = outlierScale(misfits);
    LeastSquares problem = new LeastSquares(estimate.length + gain.length);
    for (int n = 0; n < misfits.length; n++) {
      double[] row = projections.rows[n].clone();
      Arrays.fill(row, 0, moving ? 0 : estimate.length, 0);
      problem.add(row, -misfits[n], 1 / (1 + misfits[n] * misfits[n] / (scale * scale)));
    }
    // What the pair cannot show, such as a single slice's motion out of its plane, stays zero.
    double[] step = problem.solve(DAMPING, DAMPING);
    Arrays.setAll(estimate, k -> estimate[k] + step[k]);
    Arrays.setAll(gain, k -> gain[k] + step[estimate.length + k]);
    return step;
  }

  private static double outlierScale(double[] misfits) {
    Histogram histogram = new Histogram();
    Arrays.stream(misfits).forEach(misfit -> histogram.add((float) misfit));
    return Math.max(Float.MIN_NORMAL, OUTLIER * histogram.quantile(0.5, 0));
  }

  private static double cost(double[] misfits, double scale) {
    return Arrays.stream(misfits)
        .map(misfit -> StrictMath.log1p(misfit * misfit / (scale * scale)))
        .average()
        .orElse(0);
  }
}
