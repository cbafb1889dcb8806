package org.epiunwarp.engine.verdict;

import java.util.stream.DoubleStream;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Support;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Intensities;

/** What a field looks like within the object. */
final class FieldShape {
  private static final int MOST_SAMPLES = 30_000;
  private static final float OBJECT = 0.5f * Intensities.TISSUE;

  private FieldShape() {}

  /**
   * The root mean square of what no rigid motion could imitate, as a part of a column's length. A
   * shift gives a constant, and a turn a slope across the columns.
   */
  static double bending(Volume field, Volume image) {
    Grid grid = image.grid;
    LeastSquares rigid = new LeastSquares(3);

    double[] row = {1, 0, 0};
    double[] moments = new double[3];
    double squares = 0;
    int count = 0;
    int stride = grid.strideFor(MOST_SAMPLES);
    for (int p = 0; p < grid.along.cells; p++) {

      for (int c = p % stride; c < grid.columns(); c += stride) {
        if (image.planes[p][c] > OBJECT) {
          double value = (field.planes[p][c] + field.planes[p + 1][c]) / 2;
          int slice = c / grid.width.cells;
          row[1] = c % grid.width.cells;
          row[2] = slice;
          rigid.add(row, value, 1);
          for (int k = 0; k < 3; k++) {
            moments[k] += row[k] * value;
          }

          squares += value * value;
          count++;
        }
      }
    }
    double[] plane = rigid.solve(0, 1e-6);
    double left = squares - plane[0] * moments[0] - plane[1] * moments[1] - plane[2] * moments[2];
    return Math.sqrt(Math.max(0, left) / count) / grid.along.cells;
  }

  /** The part of the object that nearly folds. */
  static double partNearFolding(Corrected corrected, double longerShare) {
    float[][] d = corrected.displacement.planes;
    double limit = Support.NEAR_FOLDING / longerShare;
    return inObject(
            corrected.combined,
            (p, c) -> Math.abs(d[Math.min(p + 1, d.length - 1)][c] - d[p][c]) > limit ? 1 : 0)
        .average()
        .orElse(0);
  }

  /** The displacement's median magnitude in the object, most of which lies deep inside. */
  static double typicalSize(Corrected corrected) {
    Histogram sizes = new Histogram();
    inObject(corrected.combined, (p, c) -> corrected.displacement.planes[p][c])
        .forEach(size -> sizes.add((float) size));
    return sizes.quantile(0.5, 0);
  }

  /** A figure for each of a sample of the cells that are brighter than the mean. */
  private static DoubleStream inObject(Volume image, OfCell figure) {
    double mean = Histogram.of(image).robustMean();
    int stride = image.grid.strideFor(MOST_SAMPLES);
    DoubleStream.Builder figures = DoubleStream.builder();
    for (int p = 0; p < image.planes.length; p++) {
      for (int c = p % stride; c < image.grid.columns(); c += stride) {
        if (image.planes[p][c] > mean) {
          figures.add(figure.at(p, c));
        }
      }
    }
    return figures.build();
  }

  private interface OfCell {
    float at(int plane, int column);
  }
}
