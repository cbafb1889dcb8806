package org.epiunwarp.engine.warp;

import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.CubicSampler;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;

/**
 * The image that a scan would have given had the head not moved: still distorted. The solver and
 * the {@link Restoration} compare such images, and no corrected scan is made from one.
 *
 * <p>The scanner displaces a point along its own axis e, not along the turned head's. So what
 * belongs at {@code y = x + D e} was recorded at {@code T(x) + D e}. That map from y shears, and
 * its Jacobian {@code 1 + ∇D·(Rᵀe − e)} keeps the signal.
 */
public final class MotionWarp {
  /** How many cells beyond the last one its value still serves. */
  private static final double LAST_REACH = 0.25;

  private final RigidMotion motion;
  private final Grid grid;

  /** D in cells, as a function of y. */
  private final float[][] displacement;

  private MotionWarp(RigidMotion motion, Volume field, float share) {
    this.motion = motion;
    grid = field.grid;
    displacement = landed(field, share).planes;
  }

  /** The displacement {@code share · field} of the point that landed on each cell's centre. */
  public static Volume landed(Volume field, float share) {
    Volume landed = Volume.onCells(field.grid);
    Parallel.forEach(field.grid.depth.cells, k -> invert(field, share, k, landed));
    return landed;
  }

  /**
   * For each cell, 1 if the moved scan saw it well within its sides, falling to 0 just beyond them.
   */
  public static Volume inView(Grid grid, RigidMotion motion) {
    Volume seen = Volume.onCells(grid);
    Parallel.forEach(
        grid.along.cells,
        p -> {
          double along = grid.along.position(p);
          for (int k = 0; k < grid.depth.cells; k++) {
            double depth = grid.depth.position(k);
            for (int i = 0; i < grid.width.cells; i++) {
              double width = grid.width.position(i);
              seen.planes[p][k * grid.width.cells + i] =
                  within(grid.width, motion.map(1, along, width, depth))
                      * within(grid.depth, motion.map(2, along, width, depth));
            }
          }
        });
    return seen;
  }

  private static float within(Axis axis, double position) {
    double beyond = (Math.abs(position) - axis.position(axis.cells - 1)) / axis.spacing;
    return beyond <= 0 ? 1 : (float) Math.max(0, 1 - beyond / LAST_REACH);
  }

  /** Takes an image whose displacement is {@code share · field}. */
  public static Volume of(Volume image, RigidMotion motion, Volume field, float share) {
    if (motion.isNone()) {
      return image;
    }
    MotionWarp map = new MotionWarp(motion, field, share);
    Volume coefficients = Resampling.splineCoefficients(image);
    float floor = image.floor();
    Volume result = image.zerosLike();
    Parallel.forEach(
        result.planes.length,
        p -> {
          CubicSampler spline = new CubicSampler(coefficients);
          for (int k = 0; k < image.grid.depth.cells; k++) {
            map.interpolateRow(spline, floor, p, k, result.planes[p]);
          }
        });
    return result;
  }

  /** Takes each cell from its nearest source, with no change of intensity. */
  public static Volume ofLabels(Volume labels, RigidMotion motion, Volume field, float share) {
    if (motion.isNone()) {
      return labels;
    }
    MotionWarp map = new MotionWarp(motion, field, share);
    Grid grid = labels.grid;
    Volume result = labels.zerosLike();
    Parallel.forEach(
        result.planes.length,
        p -> {
          double[] at = new double[3];
          for (int c = 0; c < grid.columns(); c++) {
            map.source(p, c % grid.width.cells, c / grid.width.cells, at);
            int column = grid.depth.nearest(at[2]) * grid.width.cells + grid.width.nearest(at[1]);
            result.planes[p][c] = labels.planes[grid.along.nearest(at[0])][column];
          }
        });
    return result;
  }

  /**
   * Walks up the columns of one depth, finding for each cell the point that landed on its centre.
   */
  private static void invert(Volume field, float share, int k, Volume landed) {
    int width = field.grid.width.cells;
    int last = landed.planes.length - 1;
    int[] sourceCells = new int[width];
    for (int p = 0; p <= last; p++) {
      for (int i = 0; i < width; i++) {
        int column = k * width + i;
        int cell = sourceCells[i];
        while (cell < last && cell + 1 + share * field.planes[cell + 1][column] < p + 0.5f) {
          cell++;
        }
        sourceCells[i] = cell;
        float below = share * field.planes[cell][column];
        float rise = share * field.planes[cell + 1][column] - below;
        float part = (p + 0.5f - cell - below) / Math.max(1 + rise, Float.MIN_NORMAL);
        landed.planes[p][column] = below + Math.max(0, Math.min(1, part)) * rise;
      }
    }
  }

  private void interpolateRow(CubicSampler spline, float floor, int p, int k, float[] plane) {
    double[] at = new double[3];
    for (int i = 0; i < grid.width.cells; i++) {
      source(p, i, k, at);
      float value = spline.at(at[0], at[1], at[2]) * jacobian(p, i, k);
      plane[k * grid.width.cells + i] = Math.max(floor, value);
    }
  }

  /** The fractional indices at which a cell's signal was recorded. */
  private void source(int p, int i, int k, double[] at) {
    float d = displacement[p][k * grid.width.cells + i];
    double along = grid.along.position(p - d);
    double width = grid.width.position(i);
    double depth = grid.depth.position(k);
    at[0] = grid.along.index(motion.map(0, along, width, depth)) + d;
    at[1] = grid.width.index(motion.map(1, along, width, depth));
    at[2] = grid.depth.index(motion.map(2, along, width, depth));
  }

  /** The term along the columns is of second order in the angle, and is left out. */
  private float jacobian(int p, int i, int k) {
    int column = k * grid.width.cells + i;
    double byWidth = slope(displacement[p], column, 1, i, grid.width);
    double byDepth = slope(displacement[p], column, grid.width.cells, k, grid.depth);
    double shear = motion.rotation(0, 1) * byWidth + motion.rotation(0, 2) * byDepth;
    return (float) (1 + grid.along.spacing * shear);
  }

  private static double slope(float[] plane, int column, int stride, int index, Axis axis) {
    float before = plane[index > 0 ? column - stride : column];
    float after = plane[index < axis.cells - 1 ? column + stride : column];
    return (after - before) / (2 * axis.spacing);
  }
}
