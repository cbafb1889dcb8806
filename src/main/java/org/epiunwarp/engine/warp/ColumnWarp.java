package org.epiunwarp.engine.warp;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * Undoes a displacement along the columns, conserving signal: a corrected cell holds what lies
 * between its two displaced faces in the distorted column.
 *
 * <p>Within each distorted cell the intensity is a parabola with that cell's mean (the piecewise
 * parabolic method), which blurs far less than linear interpolation. Its end values are limited so
 * that it stays non-negative where the data are. Columns are periodic.
 *
 * <p>An instance is a workspace for one thread.
 */
public final class ColumnWarp {
  private final int cells;

  /** Where each face lands. */
  public final float[][] landed;

  /** The distorted cells on the way in, and the corrected ones on the way out. */
  public final float[][] image;

  private final Unfolding unfolding;

  /** The distorted cells, and the intensities at their two ends. Rows lie end to end. */
  private final float[] means;

  private final float[] starts;
  private final float[] ends;
  private final float[] row = new float[Slab.WIDTH];
  private final int[] previousCell = new int[Slab.WIDTH];
  private final float[] previousMean = new float[Slab.WIDTH];
  private final float[] previousPart = new float[Slab.WIDTH];

  public ColumnWarp(int cells) {
    this.cells = cells;
    landed = Slab.rows(cells + 1);
    image = Slab.rows(cells);
    unfolding = new Unfolding(cells + 1);
    means = new float[cells * Slab.WIDTH];
    starts = new float[means.length];
    ends = new float[means.length];
  }

  /** Gives {@code I(x + d)(1 + d′)} for {@code d = share · field}. */
  public static Volume unwarp(Volume image, Volume field, float share) {
    Volume result = image.zerosLike();
    float floor = image.floor();
    new Pool<>(() -> new ColumnWarp(image.planes.length))
        .forEach(
            Slab.count(image.grid),
            (warp, slab) -> {
              Slab.load(image, slab, warp.image);
              Slab.load(field, slab, warp.landed);
              warp.land(share);
              warp.unwarp(floor);
              Slab.store(warp.image, slab, result);
            });
    return result;
  }

  /** Turns a field in {@link #landed} into the faces' positions, in order. */
  public void land(float share) {
    boolean folds = false;
    for (int face = 0; face <= cells; face++) {
      Rows.scale(landed[face], share, landed[face]);
      Rows.add(landed[face], face);
      if (face > 0 && !folds) {
        Rows.sum(row, 1, landed[face], -1, landed[face - 1]);
        folds = Rows.hasNegative(row);
      }
    }
    if (folds) {
      unfolding.apply(landed);
    }
  }

  /** Takes zero as the floor of an image with no negative value, where rounding must make none. */
  public void unwarp(float floor) {
    fitParabolas();
    Arrays.fill(previousCell, Integer.MAX_VALUE);
    integrate(landed[0], row);
    for (int cell = 0; cell < cells; cell++) {
      integrate(landed[cell + 1], image[cell]);
      Rows.clamp(image[cell], floor, Float.POSITIVE_INFINITY);
    }
  }

  private void fitParabolas() {
    float[] edge = previousPart;
    for (int face = 0; face < cells; face++) {
      float[] below = image[wrap(face - 1)];
      float[] above = image[face];
      System.arraycopy(above, 0, means, face * Slab.WIDTH, Slab.WIDTH);
      Rows.sum(edge, 7f / 12, below, 7f / 12, above);
      Rows.add(edge, -1f / 12, image[wrap(face - 2)]);
      Rows.add(edge, -1f / 12, image[wrap(face + 1)]);
      keepBetween(edge, below, above);
      limit(row, edge, below);
      System.arraycopy(row, 0, ends, wrap(face - 1) * Slab.WIDTH, Slab.WIDTH);
      limit(row, edge, above);
      System.arraycopy(row, 0, starts, face * Slab.WIDTH, Slab.WIDTH);
    }
  }

  private static void keepBetween(float[] edge, float[] below, float[] above) {
    for (int i = 0; i < edge.length; i++) {
      edge[i] =
          Math.max(Math.min(below[i], above[i]), Math.min(Math.max(below[i], above[i]), edge[i]));
    }
  }

  /** A parabola is non-negative if its ends lie between 0 and three times its mean. */
  private static void limit(float[] out, float[] edge, float[] mean) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.min(edge[i], 3 * Math.abs(mean[i]));
    }
  }

  /** The signal from where the previous face landed to these positions. */
  private void integrate(float[] positions, float[] out) {
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      float position = positions[lane];
      int cell = position >= 0 ? (int) position : (int) Math.floor(position);
      int at = wrap(cell) * Slab.WIDTH + lane;
      float part = partOfCell(position - cell, means[at], starts[at], ends[at]);
      int from = previousCell[lane];
      float passed = cell > from ? previousMean[lane] : 0;
      if (cell - 1 > from) {
        passed += signal(lane, from + 1, cell);
      }
      out[lane] = (part - previousPart[lane]) + passed;
      previousCell[lane] = cell;
      previousMean[lane] = means[at];
      previousPart[lane] = part;
    }
  }

  private float signal(int lane, int from, int to) {
    float signal = 0;
    for (int cell = from; cell < to; cell++) {
      signal += means[wrap(cell) * Slab.WIDTH + lane];
    }
    return signal;
  }

  /** The integral over [0, t] of the parabola with the given mean and ends. */
  private static float partOfCell(float t, float mean, float start, float end) {
    float s = 1 - t;
    return t * (mean * t * (3 - 2 * t) + s * (start * s - end * t));
  }

  private int wrap(int cell) {
    return cell >= 0 && cell < cells ? cell : Math.floorMod(cell, cells);
  }
}
