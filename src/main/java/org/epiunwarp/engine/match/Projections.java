package org.epiunwarp.engine.match;

import java.util.Arrays;
import org.epiunwarp.engine.algebra.Polynomials;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.CubicSampler;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.warp.RigidMotion;

/**
 * Two moved images averaged along their columns, and how their difference depends on the motion.
 */
final class Projections {
  /** Columns darker than this on average hold only background. */
  private static final float LEAST_SIGNAL = Intensities.TISSUE / 20;

  /** The part of a column's signal that may lie in gaps, or have crossed its ends. */
  private static final float MOST_UNSEEN = 0.03f;

  /** An axis with fewer cells shows no motion along it. */
  private static final int THINNEST = 6;

  /** The gain is a polynomial of position, with the model's form {@code A − B ≈ g (A + B)}. */
  private static final int DEGREE = 3;

  static final Polynomials POLYNOMIALS = new Polynomials(DEGREE);

  /** Three turns and two shifts, which the gain's coefficients follow. */
  static final int MOTIONS = 5;

  /** The second image's projection less the first's, as they are. */
  final float[] misfit;

  /** The columns that hold signal, away from the edges where tissue comes and goes. */
  final int[] usable;

  /** By each motion, and then by each of the gain's coefficients: those columns' derivatives. */
  final float[][] derivatives;

  private final Grid grid;

  /**
   * By column, the two images' mean under each polynomial along it. The first is its projection.
   */
  private final float[][] moments;

  Projections(Pair pair, float[] excused, RigidMotion ofFirst, RigidMotion ofSecond) {
    grid = pair.grid();
    Volume first = moved(pair.first, ofFirst);
    Volume second = moved(pair.second, ofSecond);
    float share = 1f / grid.along.cells;
    misfit = new float[grid.columns()];
    moments = new float[DEGREE + 1][grid.columns()];
    for (int p = 0; p < grid.along.cells; p++) {
      Rows.add(misfit, -share, first.planes[p], share, second.planes[p]);
      double[] polynomials = at(grid.along, p);
      for (int n = 0; n <= DEGREE; n++) {
        float weight = (float) (share / 2 * polynomials[n]);
        Rows.add(moments[n], weight, first.planes[p], weight, second.planes[p]);
      }
    }
    usable = usable(excused);
    derivatives = new float[MOTIONS + POLYNOMIALS.count()][usable.length];
    for (int n = 0; n < usable.length; n++) {

      differentiate(usable[n], n);
    }
  }

  /** Each plane is moved within itself, and smoothed as much when it is not moved at all. */
  private Volume moved(Volume image, RigidMotion motion) {
    if (motion.isNone()) {
      return Resampling.splineWithinPlanes(image);
    }
    Volume moved = image.zerosLike();
    Parallel.forEach(
        grid.along.cells,
        p -> {
          CubicSampler sampler = new CubicSampler(image);
          for (int k = 0; k < grid.depth.cells; k++) {
            moveRow(sampler, motion, p, k, moved.planes[p]);
          }
        });
    return moved;
  }

  private void moveRow(CubicSampler sampler, RigidMotion motion, int p, int k, float[] plane) {
    double along = grid.along.position(p);
    double left = grid.width.position(0);
    double depth = grid.depth.position(k);
    double across = grid.width.index(motion.map(1, along, left, depth));
    double slice = grid.depth.index(motion.map(2, along, left, depth));
    double acrossStep = motion.rotation(1, 1);
    double sliceStep = motion.rotation(2, 1) * grid.width.spacing / grid.depth.spacing;
    for (int i = 0; i < grid.width.cells; i++) {
      plane[k * grid.width.cells + i] =
          sampler.inPlane(p, across + i * acrossStep, slice + i * sliceStep);
    }
  }

  private int[] usable(float[] excused) {
    float[] mean = moments[0];
    int width = grid.width.cells;
    int[] columns = new int[grid.columns()];
    int count = 0;
    for (int c = 0; c < columns.length; c++) {
      boolean whole = excused[c] < MOST_UNSEEN * mean[c] * grid.along.cells;
      if (whole
          && mean[c] > LEAST_SIGNAL
          && inner(grid.width, c % width)
          && inner(grid.depth, c / width)) {
        columns[count++] = c;
      }
    }
    return Arrays.copyOf(columns, count);
  }

  private static boolean inner(Axis axis, int index) {
    int margin = axis.cells < THINNEST ? 0 : 2;
    return index >= margin && index < axis.cells - margin;
  }

  /** Fills the nth place of each derivative. */
  private void differentiate(int column, int n) {
    int stride = grid.width.cells;
    int slice = column / stride;
    double byWidth = derivative(moments[0], column, grid.width, 1);
    double byDepth = derivative(moments[0], column, grid.depth, stride);
    boolean flat = Math.min(grid.width.cells, grid.depth.cells) < THINNEST;
    double width = grid.width.position(column % stride);
    double arm = grid.along.extent() / 2;
    derivatives[0][n] = flat ? 0 : (float) (width * byDepth - grid.depth.position(slice) * byWidth);
    derivatives[1][n] = (float) (-arm * derivative(moments[1], column, grid.depth, stride));
    derivatives[2][n] = (float) (arm * derivative(moments[1], column, grid.width, 1));
    derivatives[3][n] = (float) byWidth;
    derivatives[4][n] = (float) byDepth;
    double[] ofAlong = new double[DEGREE + 1];
    for (int degree = 0; degree <= DEGREE; degree++) {
      ofAlong[degree] = moments[degree][column];
    }
    double[] ofWidth = at(grid.width, column % stride);
    double[] ofDepth = at(grid.depth, slice);
    for (int k = 0; k < POLYNOMIALS.count(); k++) {
      derivatives[MOTIONS + k][n] = (float) POLYNOMIALS.term(k, ofAlong, ofWidth, ofDepth);
    }
  }

  private double[] at(Axis axis, int index) {
    return POLYNOMIALS.at(2 * axis.position(index) / axis.extent());
  }

  /** The central difference of fourth order. */
  private static double derivative(float[] values, int at, Axis axis, int stride) {
    if (axis.cells < THINNEST) {
      return 0;
    }
    double near = values[at + stride] - values[at - stride];
    double far = values[at + 2 * stride] - values[at - 2 * stride];
    return (8 * near - far) / (12 * axis.spacing);
  }
}
