package org.epiunwarp.engine.match;

import java.util.Arrays;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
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

  /** The turn, the shifts in width and depth, and the gain's coefficients. */
  private final double[] estimate =
      new double[Projections.MOTIONS + Projections.POLYNOMIALS.count()];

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
      step(current, Projections.MOTIONS);
    }
    float[] still = misfits(current);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] step = step(current, 0);
      if (!(reach(estimate) > NEGLIGIBLE * cell)) {
        return RigidMotion.NONE;
      }
      current = project();
      if (!(reach(step) > CONVERGED * cell)) {
        break;
      }
    }
    float[] moved = misfits(current);
    float scale = outlierScale(moved);
    if (!(cost(moved, scale) < (1 - LEAST_GAIN) * cost(still, scale))) {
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
  private float[] misfits(Projections projections) {
    float[] misfits = new float[projections.usable.length];
    for (int n = 0; n < misfits.length; n++) {
      misfits[n] = projections.misfit[projections.usable[n]];
    }
    for (int k = Projections.MOTIONS; k < estimate.length; k++) {
      Rows.add(misfits, (float) estimate[k], projections.derivatives[k]);
    }
    return misfits;
  }

  /** Takes a step in the unknowns from the first one on. */
  private double[] step(Projections projections, int first) {
    float[] misfits = misfits(projections);
    float[] weights = Rows.filled(misfits.length, 1);
    Rows.divide(weights, weights, cauchy(misfits, outlierScale(misfits)));
    LeastSquares problem = new LeastSquares(estimate.length - first);
    problem.addColumns(
        Arrays.copyOfRange(projections.derivatives, first, estimate.length), misfits, weights);
    // What the pair cannot show, such as a single slice's motion out of its plane, stays zero.
    double[] excess = problem.solve(DAMPING, DAMPING);
    for (int k = 0; k < excess.length; k++) {
      estimate[first + k] -= excess[k];
    }
    return excess;
  }

  /** 1 + (misfit / scale)². */
  private static float[] cauchy(float[] misfits, float scale) {
    float[] terms = new float[misfits.length];
    Rows.scale(terms, 1 / scale, misfits);
    Rows.multiply(terms, terms, terms);
    Rows.add(terms, 1);
    return terms;
  }

  private static float outlierScale(float[] misfits) {
    Histogram histogram = new Histogram();
    for (float misfit : misfits) {
      histogram.add(misfit);
    }
    return (float) Math.max(Float.MIN_NORMAL, OUTLIER * histogram.quantile(0.5, 0));
  }

  private static double cost(float[] misfits, float scale) {
    double cost = 0;
    for (float term : cauchy(misfits, scale)) {
      cost += StrictMath.log(term) / misfits.length;
    }
    return cost;
  }
}
