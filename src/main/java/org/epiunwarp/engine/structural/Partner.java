package org.epiunwarp.engine.structural;

import java.util.Arrays;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Intensities;
import org.epiunwarp.engine.warp.RigidMotion;

/**
 * An undistorted image S in the scan's contrast, and how the corrected scan A differs from it:
 *
 * <pre>r = √w · detail(A / gain − S).</pre>
 *
 * <p>Only detail is compared, and only as it moves. The pair's distance also reads brightness as
 * stretching, which here would add up every small fault of S along a column. The weight w is the
 * inverse of the residual's variance, learnt by class of tissue and by place, so whatever the
 * structural scan cannot show, such as the fluid round the brain or lost signal, counts little.
 */
final class Partner {
  /** The widths of the gain, of what is not detail, and of the variance by place. */
  private static final double GAIN = 7;

  private static final double DETAIL = 3;
  private static final double PLACE = 4;

  /** The weight of the brain's surface and of all beyond. */
  private static final float RIM = 0.1f;

  /** The mean and the median magnitude of unit noise. */
  private static final double MEAN_SIZE = 0.8;

  private static final double MEDIAN_SIZE = 0.6745;

  /** However well S fits, its own faults are this large, on the scale where tissue is 100. */
  private static final double LEAST_NOISE = 2.5;

  /**
   * Each variance is drawn towards the usual one by this share. A cell's own misfit adds the
   * second.
   */
  private static final float USUAL = 0.3f;

  private static final float OWN = 0.1f;

  /** The residual's standard deviation in the brain. */
  final double noise;

  final Volume residual;

  /**
   * By axis, how r grows as A is sampled further along it, for the length of a cell of a column.
   */
  final Volume[] slopes = new Volume[3];

  private final Volume image;
  private final Volume even;

  /** 1 well inside the brain. */
  private final Volume inner;

  Partner(Tissues tissues, Volume corrected) {
    Volume near = tissues.depth.above(0);
    Volume deep = tissues.depth.ramp(0.5f, 0.9f);
    inner = deep.above(0.99f);
    Volume weights = deep.scale(1 - RIM).plus(RIM).multiply(near);
    Volume rough =
        Nearby.mean(corrected, tissues.depth.ramp(0.7f, 0.95f), 2 * GAIN)
            .scale(1 / Intensities.TISSUE);
    image = tissues.imitation(corrected.copy().divide(rough), weights);
    Volume weighted = image.copy().multiply(weights);
    Volume gain = Nearby.ratio(weighted.copy().multiply(corrected), weighted.multiply(image), GAIN);
    Volume misfit = image.zerosLike();
    even = corrected.copy().divide(gain);
    misfit.setSum(1, even, -1, image);
    misfit.multiply(near);

    noise =
        Math.max(
            LEAST_NOISE,
            Histogram.of(misfit.copy().multiply(inner)).quantile(0.5, 0) / MEDIAN_SIZE);
    Volume square = misfit.copy().multiply(misfit).scale(1 / (noise * noise));
    Volume variance = tissues.imitation(root(square), near).scale(1 / MEAN_SIZE);
    double cell = image.grid.along.spacing;
    variance.setSum(
        1, towardsUsual(variance.multiply(variance)), OWN, Resampling.blur(square, cell, cell));
    weights.divide(variance);

    Volume detail = Nearby.detail(misfit, weights, DETAIL);
    square = detail.copy().multiply(detail);
    Volume byPlace = Nearby.mean(square, weights, PLACE).scale(weights.sum() / square.dot(weights));
    Volume factors = root(weights.copy().divide(towardsUsual(byPlace)));
    residual = detail.multiply(factors);
    Arrays.setAll(slopes, a -> Nearby.detail(slope(image, a), weights, DETAIL).multiply(factors));
  }

  /**
   * The mean local correlation of the two images' detail, inside the brain. Its outline would fit
   * any head.
   */
  double likeness() {
    Volume one = Nearby.detail(image, inner, DETAIL);
    Volume other = Nearby.detail(even, inner, DETAIL);
    Volume spreads =
        Nearby.mean(one.copy().multiply(one), inner, PLACE)
            .multiply(Nearby.mean(other.copy().multiply(other), inner, PLACE));
    return Nearby.mean(one.multiply(other), inner, PLACE).divide(root(spreads)).dot(inner)
        / inner.sum();
  }

  private static Volume towardsUsual(Volume variance) {
    return variance.scale(1 - USUAL).plus(USUAL);
  }

  private static Volume root(Volume values) {
    return values.map(
        plane -> {
          for (int c = 0; c < plane.length; c++) {
            plane[c] = (float) Math.sqrt(plane[c]);
          }
        });
  }

  /** By central differences, and zero at the grid's sides. */
  private static Volume slope(Volume image, int axis) {
    Grid grid = image.grid;
    float half = (float) (grid.along.spacing / grid.axis(axis).spacing / 2);
    int across = axis == 0 ? 1 : 0;
    int stride = axis == 0 ? 0 : axis == 1 ? 1 : grid.width.cells;
    Volume slope = image.zerosLike();
    Parallel.forEach(
        grid.along.cells - 2,
        n -> {
          float[] before = image.planes[n + 1 - across];
          float[] after = image.planes[n + 1 + across];
          for (int c = stride; c < grid.columns() - stride; c++) {
            slope.planes[n + 1][c] = half * (after[c + stride] - before[c - stride]);
          }
        });
    return slope;
  }

  /** The Gauss-Newton step in the structural scan's pose, once the field has changed by so much. */
  RigidMotion poseStep(Volume change) {
    Grid grid = residual.grid;
    Volume left = Resampling.toCells(change, grid, Kernel.LINEAR).multiply(slopes[0]);
    left.setSum(grid.along.spacing, left, grid.along.spacing, residual);
    float[][] across = new float[2][grid.columns()];
    for (int c = 0; c < grid.columns(); c++) {
      int slice = c / grid.width.cells;
      across[0][c] = (float) grid.width.position(c % grid.width.cells);
      across[1][c] = (float) grid.depth.position(slice);
    }
    float[] ones = Rows.filled(grid.columns(), 1);
    LeastSquares fit =
        LeastSquares.ofParts(
            6,
            grid.along.cells,
            (part, p) -> {
              float[][] at = {
                Rows.filled(ones.length, (float) grid.along.position(p)), across[0], across[1]
              };
              float[][] columns = new float[6][];
              for (int a = 0; a < 3; a++) {
                columns[a] = new float[ones.length];
                Rows.multiply(columns[a], at[(a + 1) % 3], slopes[(a + 2) % 3].planes[p]);
                Rows.addProduct(columns[a], -1, at[(a + 2) % 3], slopes[(a + 1) % 3].planes[p]);
                columns[3 + a] = slopes[a].planes[p];
              }
              part.addColumns(columns, left.planes[p], ones);
            });
    double[] step = fit.solve(1e-4, 1e-9);
    return new RigidMotion(Arrays.copyOf(step, 3), Arrays.copyOfRange(step, 3, 6));
  }
}
