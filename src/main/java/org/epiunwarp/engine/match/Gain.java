package org.epiunwarp.engine.match;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.engine.algebra.Polynomials;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Prolongation;
import org.epiunwarp.engine.warp.MotionWarp;

/**
 * How much brighter the first image is than the second, as {@code exp(g(x) + h(I))}. The polynomial
 * g of position stands for a coil's profile. The quadratic h of the intensity stands for another
 * contrast.
 */
final class Gain {
  static final int CONTRAST_TERMS = 2;

  /** h is flat beyond these multiples of the tissue's intensity. */
  private static final double DIMMEST = 0.7;

  private static final double BRIGHTEST = 2.5;

  /** Holds g back where it is only extrapolated. */
  private static final double MOST_LOG_GAIN = 1.5;

  final Polynomials polynomials;
  private final Grid grid;

  /** The polynomials at each index of the three axes. */
  private final double[][][] tables = new double[3][][];

  private double[] g = {};
  private double[] h = new double[CONTRAST_TERMS];

  /** No gain, on a coarse grid. */
  Gain(Grid grid, Polynomials polynomials) {
    this.grid = grid;
    this.polynomials = polynomials;

    for (int a = 0; a < 3; a++) {
      Axis axis = grid.axis(a);
      tables[a] = new double[axis.cells][];
      Arrays.setAll(tables[a], i -> polynomials.at(2 * axis.position(i) / axis.extent()));
    }
  }

  Gain with(double[] ofPosition, double[] ofIntensity) {
    Gain gain = new Gain(grid, polynomials);
    gain.g = ofPosition;
    gain.h = ofIntensity;
    return gain;
  }

  Gain plus(Gain other) {
    return with(sum(g, other.g), sum(h, other.h));
  }

  Gain times(double factor) {
    return with(
        Arrays.stream(g).map(c -> factor * c).toArray(),
        Arrays.stream(h).map(c -> factor * c).toArray());
  }

  private static double[] sum(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> a[k] + b[k]).toArray();
  }

  /** How much g rises from the middle of the columns to their end. */
  double tilt() {
    return g[1];
  }

  double[] along(int plane) {
    return tables[0][plane];
  }

  /** One of the polynomials in a column, given the values that stand for its factors along it. */
  double term(int index, double[] along, int column) {
    int width = grid.width.cells;
    return polynomials.term(index, along, tables[1][column % width], tables[2][column / width]);
  }

  /** h's variable: close to the logarithm, and cheaper. */
  static double brightness(double value) {
    double ratio = Math.max(DIMMEST, Math.min(BRIGHTEST, value / Intensities.TISSUE));
    return 2 * (ratio - 1) / (ratio + 1);
  }

  double ofPosition(int plane, int column) {
    int width = grid.width.cells;
    double sum =
        polynomials.sum(g, along(plane), tables[1][column % width], tables[2][column / width]);
    return Math.max(-MOST_LOG_GAIN, Math.min(MOST_LOG_GAIN, sum));
  }

  double ofIntensity(double value) {
    double t = brightness(value);
    return (h[0] + h[1] * t) * t;
  }

  /** Brings the second image to the first, on any grid, given a rough field. */
  Pair apply(Pair pair, Volume field) {
    Volume factors = Volume.onCells(grid);
    Parallel.forEach(
        grid.along.cells,
        p -> {
          for (int c = 0; c < grid.columns(); c++) {
            factors.planes[p][c] = (float) StrictMath.exp(ofPosition(p, c));
          }
        });
    Volume second = Resampling.to(factors, pair.grid());
    Volume landed =
        MotionWarp.landed(Prolongation.to(pair.grid(), field, Kernel.LINEAR), -pair.secondShare);
    float[] table = new float[(int) (BRIGHTEST * Intensities.TISSUE) + 1];
    for (int value = 0; value < table.length; value++) {
      table[value] = (float) StrictMath.exp(ofIntensity(value));
    }
    Parallel.forEach(
        second.planes.length, p -> match(second.planes[p], pair.second, landed.planes, p, table));
    return pair.with(pair.first, second);
  }

  /** The contrast belongs to the tissue, so h is taken of what a cell held before it piled up. */
  private static void match(float[] factors, Volume image, float[][] landed, int p, float[] table) {
    float[] below = landed[Math.max(p - 1, 0)];
    float[] above = landed[Math.min(p + 1, landed.length - 1)];
    for (int c = 0; c < factors.length; c++) {
      float value = factors[c] * image.planes[p][c];
      float tissue = value / Math.max(0.1f, 1 - (above[c] - below[c]) / 2);
      factors[c] = value * table[Math.max(0, Math.min(table.length - 1, Math.round(tissue)))];
    }
  }
}
