package org.epiunwarp.engine.verdict;

import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Support;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Intensities;

/** What a field looks like within the object. */
final class FieldShape {
  private static final int MOST_SAMPLES = 150_000;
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
    int stride = grid.strideFor(MOST_SAMPLES / 5);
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

  /** The part of the object, taken as the cells brighter than the mean, that nearly folds. */
  static double partNearFolding(Corrected corrected, double longerShare) {
    Volume image = corrected.combined;
    float[][] d = corrected.displacement.planes;
    float mean = (float) (Rows.total(image.columnSums()) / image.grid.cells());
    float limit = (float) (Support.NEAR_FOLDING / longerShare);
    int stride = image.grid.strideFor(MOST_SAMPLES);
    double[] bright = new double[d.length - 1];
    double steep =
        Parallel.sum(
            bright.length,
            p -> {
              int inObject = 0;
              int folding = 0;
              for (int c = p % stride; c < d[p].length; c += stride) {
                if (image.planes[p][c] > mean) {
                  inObject++;
                  folding += Math.abs(d[p + 1][c] - d[p][c]) > limit ? 1 : 0;
                }
              }
              bright[p] = inObject;
              return folding;
            });
    return steep / Math.max(1, Parallel.total(bright));
  }

  /**
   * The displacement's median magnitude in the cells brighter than the mean, most of which lie deep
   * inside.
   */
  static double typicalSize(Corrected corrected) {
    Volume image = corrected.combined;
    float mean = (float) (Rows.total(image.columnSums()) / image.grid.cells());
    int stride = image.grid.strideFor(MOST_SAMPLES);
    Histogram sizes = new Histogram();
    for (int p = 0; p < image.planes.length; p++) {
      for (int c = p % stride; c < image.grid.columns(); c += stride) {
        if (image.planes[p][c] > mean) {
          sizes.add(corrected.displacement.planes[p][c]);
        }
      }
    }

    return sizes.quantile(0.5, 0);
  }
}
