package org.epiunwarp.engine.match;

import java.util.Arrays;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.algebra.Polynomials;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.ColumnSums;
import org.epiunwarp.engine.model.Pair;

/**
 * Fits a {@link Gain} to a roughly corrected pair.
 *
 * <p>A field can imitate a gain by stretching, though it misplaces the edges. So a smooth change δ
 * of the field is fitted beside it. With M the mean of the two images,
 *
 * <pre>I₁ − I₂ ≈ M (g + h) + (M δ)′.</pre>
 *
 * <p>The rough field has absorbed part of the gain in each cell, but none in a column's sum, where
 * δ drops out too. So the sums are equations of their own, and count for more.
 */
final class GainFit {
  private static final float DARKEST = 0.4f * Intensities.TISSUE;

  /** Cauchy weights halve at this multiple of the median difference. */
  private static final double OUTLIER = 6;

  /** What a coefficient of 1 costs, as a squared misfit in each sample. */
  private static final double RIDGE = 0.1;

  /** About how much of a gain the rough field leaves to be seen in the cells. */
  private static final double LEFT_IN_CELLS = 0.45;

  private static final double SUMS_WEIGHT = 30;

  final Gain gain;

  final Sizes sizes;

  /** The part of the sums' differences that the gain leaves. */
  final double sumsLeft;

  /** What it leaves, as a part of the sums themselves. */
  final double sumsApart;

  /** Whether most of the signal lies in columns that both images saw whole. */
  final boolean hasWholeColumns;

  private final int[] cells;
  private final Pair pair;
  private final Volume mean;
  private final Grid grid;
  private final Gain basis;
  private final int terms;
  private final int unknowns;

  /** Takes a corrected pair on the robust scale, each cell's weight, and the degree of g. */
  GainFit(Pair corrected, Volume weights, int degree, int mostSamples) {
    pair = corrected;
    mean = corrected.mean();
    grid = corrected.grid();
    basis = new Gain(grid, new Polynomials(degree + 1));
    terms = Polynomials.count(degree);
    unknowns = terms + Gain.CONTRAST_TERMS + basis.polynomials.count();
    cells = tissue(weights, mostSamples);
    ColumnSums sums = new ColumnSums(pair);
    int[] columns = solidColumns(sums, mostSamples);
    hasWholeColumns = sums.wholeShare() > 0.5;
    double[][] columnRows = new double[columns.length][];
    Arrays.setAll(columnRows, s -> columnRow(columns[s]));
    LeastSquares problem = new LeastSquares(unknowns);
    addCells(problem, weights);
    float[] ofColumns = sums.weights();
    for (int s = 0; s < columns.length; s++) {
      int c = columns[s];
      double length = sums.mean[c] / Intensities.TISSUE;
      double share = SUMS_WEIGHT * cells.length / (columns.length * length * length);
      problem.add(columnRows[s], sums.difference[c], share * ofColumns[c] * ofColumns[c]);
    }
    double[] solution = problem.solve(0, RIDGE * (cells.length + 1));
    gain =
        basis.with(
            Arrays.copyOf(solution, terms),
            Arrays.copyOfRange(solution, terms, terms + Gain.CONTRAST_TERMS));
    sizes = sizesOf(gain);
    double before = Float.MIN_NORMAL;
    double after = Float.MIN_NORMAL;
    for (int s = 0; s < columns.length; s++) {
      double left = sums.difference[columns[s]];
      before += ofColumns[columns[s]] * Math.abs(left);
      for (int k = 0; k < terms + Gain.CONTRAST_TERMS; k++) {
        left -= columnRows[s][k] * solution[k];
      }
      after += ofColumns[columns[s]] * Math.abs(left);
    }
    sumsLeft = after / before;
    sumsApart = after / Arrays.stream(columns).mapToDouble(c -> sums.mean[c]).sum();
  }

  /** Cells of tissue that both images saw. */
  private int[] tissue(Volume weights, int most) {
    int[] all = new int[(int) grid.cells()];
    int count = 0;
    for (int p = 1; p < grid.along.cells - 1; p++) {
      for (int c = 0; c < grid.columns(); c++) {
        if (mean.planes[p][c] > DARKEST && weights.planes[p][c] > 0.5f) {
          all[count++] = p * grid.columns() + c;
        }
      }
    }
    return spread(all, count, most);
  }

  /** Columns through the bulk of the object. Those that graze it hold fat, ghosts and noise. */
  private static int[] solidColumns(ColumnSums sums, int most) {
    double typical = Rows.dot(sums.mean, sums.mean) / Rows.total(sums.mean);
    int[] columns = new int[sums.mean.length];
    int count = 0;
    for (int c = 0; c < columns.length; c++) {
      if (sums.mean[c] > typical / 2 && sums.isWhole(c)) {
        columns[count++] = c;
      }
    }
    return spread(columns, count, most / 4);
  }

  private static int[] spread(int[] values, int count, int most) {
    int[] chosen = new int[Math.min(most, count)];
    Arrays.setAll(chosen, s -> values[(int) ((long) s * count / chosen.length)]);
    return chosen;
  }

  private void addCells(LeastSquares problem, Volume weights) {
    float[] differences = new float[cells.length];
    Histogram magnitudes = new Histogram();
    for (int s = 0; s < cells.length; s++) {
      differences[s] = at(pair.first, cells[s]) - at(pair.second, cells[s]);
      magnitudes.add(differences[s]);
    }
    double scale = OUTLIER * magnitudes.quantile(0.5, 0) + Float.MIN_NORMAL;
    for (int s = 0; s < cells.length; s++) {
      double ratio = differences[s] / scale;
      problem.add(
          cellRow(cells[s] / grid.columns(), cells[s] % grid.columns()),
          differences[s] / LEFT_IN_CELLS,
          at(weights, cells[s]) / (1 + ratio * ratio));
    }
  }

  private float at(Volume volume, int cell) {
    return volume.planes[cell / grid.columns()][cell % grid.columns()];
  }

  private double[] cellRow(int p, int c) {
    double[] row = gainRow(p, p + 1, c);
    // (M δ)′ by a central difference, for a δ in units of half a column.
    double[] flux = new double[basis.along(p).length];
    for (int n = 0; n < flux.length; n++) {
      flux[n] =
          mean.planes[p + 1][c] * basis.along(p + 1)[n]
              - mean.planes[p - 1][c] * basis.along(p - 1)[n];
    }
    for (int k = 0; k < basis.polynomials.count(); k++) {
      row[terms + Gain.CONTRAST_TERMS + k] = grid.along.cells / 4.0 * basis.term(k, flux, c);
    }
    return row;
  }

  private double[] columnRow(int c) {
    return gainRow(0, grid.along.cells, c);
  }

  /** The terms of M (g + h), summed over a run of cells in one column. */
  private double[] gainRow(int from, int to, int c) {
    double[] row = new double[unknowns];
    double[] moments = new double[basis.along(0).length];
    for (int p = from; p < to; p++) {
      float here = mean.planes[p][c];
      for (int n = 0; n < moments.length; n++) {
        moments[n] += here * basis.along(p)[n];
      }
      double t = Gain.brightness(here);
      row[terms] += here * t;
      row[terms + 1] += here * t * t;
    }
    for (int k = 0; k < terms; k++) {
      row[k] = basis.term(k, moments, c);
    }
    return row;
  }

  Sizes sizesOf(Gain any) {
    double[] moments = new double[4];
    for (int cell : cells) {
      double g = any.ofPosition(cell / grid.columns(), cell % grid.columns());
      double h = any.ofIntensity(at(mean, cell));
      moments[0] += g / cells.length;
      moments[1] += g * g / cells.length;
      moments[2] += h / cells.length;
      moments[3] += h * h / cells.length;
    }
    return new Sizes(moments);
  }

  /** The mean of g + h in the object, and the root mean square of each about its own mean. */
  static final class Sizes {
    final double level;
    final double shading;
    final double contrast;

    /** Takes the means of g, g², h and h². */
    private Sizes(double[] moments) {
      level = moments[0] + moments[2];
      shading = Math.sqrt(Math.max(0, moments[1] - moments[0] * moments[0]));
      contrast = Math.sqrt(Math.max(0, moments[3] - moments[2] * moments[2]));
    }

    double greatest() {
      return Math.max(Math.abs(level), Math.max(shading, contrast));
    }
  }
}
