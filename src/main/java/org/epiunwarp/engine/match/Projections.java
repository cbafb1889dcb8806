package org.epiunwarp.engine.match;

import java.util.Arrays;
import org.epiunwarp.engine.algebra.Polynomials;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.CubicSampler;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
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

  /** For each of those, the derivatives of its misfit. */
  final double[][] rows;

  private final Grid grid;

  /** The two images' mean projection, and its first moment along the columns. */
  private final float[] mean;

  private final float[] moment;

  /** By column, the mean's moments under each polynomial along it. */
  private final double[][] weighted;

  Projections(Pair pair, float[] excused, RigidMotion ofFirst, RigidMotion ofSecond) {
    grid = pair.grid();
    misfit = new float[grid.columns()];
    mean = new float[grid.columns()];
    moment = new float[grid.columns()];
    weighted = new double[grid.columns()][DEGREE + 1];
    Parallel.forEach(
        grid.depth.cells,
        k -> {
          add(pair.first, ofFirst, -1, k);
          add(pair.second, ofSecond, 1, k);
        });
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
    usable = Arrays.copyOf(columns, count);
    rows = Arrays.stream(usable).mapToObj(this::jacobian).toArray(double[][]::new);
  }

  private static boolean inner(Axis axis, int index) {
    int margin = axis.cells < THINNEST ? 0 : 2;
    return index >= margin && index < axis.cells - margin;
  }

  private void add(Volume image, RigidMotion motion, int sign, int k) {
    CubicSampler sampler = new CubicSampler(image);
    for (int p = 0; p < grid.along.cells; p++) {
      addPiece(sampler, motion, (float) sign / grid.along.cells, p, k);
    }
  }

  private void addPiece(CubicSampler sampler, RigidMotion motion, float weight, int p, int k) {
    double along = grid.along.position(p);
    double depth = grid.depth.position(k);
    double[] polynomials = at(grid.along, p);
    for (int i = 0; i < grid.width.cells; i++) {
      double width = grid.width.position(i);
      float value =
          sampler.inPlane(
              p,
              grid.width.index(motion.map(1, along, width, depth)),
              grid.depth.index(motion.map(2, along, width, depth)));
      int column = k * grid.width.cells + i;
      float half = Math.abs(weight) * value / 2;
      misfit[column] += weight * value;
      mean[column] += half;
      moment[column] += half * (float) along;
      for (int n = 0; n <= DEGREE; n++) {
        weighted[column][n] += half * polynomials[n];
      }
    }
  }

  /** The misfit's derivatives by the three turns, the two shifts and the gain's coefficients. */
  private double[] jacobian(int column) {
    double[] row = new double[MOTIONS + POLYNOMIALS.count()];
    int stride = grid.width.cells;
    double byWidth = derivative(mean, column, grid.width, 1);
    double byDepth = derivative(mean, column, grid.depth, stride);
    boolean flat = Math.min(grid.width.cells, grid.depth.cells) < THINNEST;
    double width = grid.width.position(column % stride);
    int slice = column / stride;
    row[0] = flat ? 0 : width * byDepth - grid.depth.position(slice) * byWidth;
    row[1] = -derivative(moment, column, grid.depth, stride);
    row[2] = derivative(moment, column, grid.width, 1);
    row[3] = byWidth;
    row[4] = byDepth;
    double[] ofWidth = at(grid.width, column % stride);
    double[] ofDepth = at(grid.depth, slice);
    for (int k = 0; k < POLYNOMIALS.count(); k++) {
      row[MOTIONS + k] = POLYNOMIALS.term(k, weighted[column], ofWidth, ofDepth);
    }
    return row;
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
