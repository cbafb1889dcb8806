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
 */
public final class ColumnWarp {
  private final int cells;

  /** Zero for an image with no negative value, where rounding must not make one. */
  private final float floor;

  private final float[][] field;
  private final float[][] corrected;

  /** The distorted cells, and the intensities at their two ends. Rows lie end to end. */
  private final float[] means;

  private final float[] starts;
  private final float[] ends;
  private final float[] positions = new float[Slab.WIDTH];
  private final int[] previousCell = new int[Slab.WIDTH];
  private final float[] previousMean = new float[Slab.WIDTH];
  private final float[] previousPart = new float[Slab.WIDTH];

  private ColumnWarp(int cells, float floor) {
    this.floor = floor;
    this.cells = cells;
    field = Slab.rows(cells + 1);
    corrected = Slab.rows(cells);
    means = new float[cells * Slab.WIDTH];
    starts = new float[means.length];
    ends = new float[means.length];
  }

  /** Gives {@code I(x + d)(1 + d′)} for {@code d = share · field}. */
  public static Volume unwarp(Volume image, Volume field, float share) {
    Volume result = image.zerosLike();
    float floor = image.floor();
    new Pool<>(() -> new ColumnWarp(image.planes.length, floor))
        .forEach(
            Slab.count(image.grid),
            (warp, slab) -> {
              warp.load(image, slab);
              Slab.load(field, slab, warp.field);
              for (int face = 0; face <= warp.cells; face++) {
                warp.integrateTo(face, share);
              }
              Slab.store(warp.corrected, slab, result);
            });
    return result;
  }

  private void load(Volume image, int slab) {
    // The output rows are free until the integration.
    float[][] rows = corrected;
    Slab.load(image, slab, rows);
    for (int i = 0; i < cells; i++) {
      System.arraycopy(rows[i], 0, means, i * Slab.WIDTH, Slab.WIDTH);
    }
    float[] edge = previousPart;
    float[] limited = positions;
    for (int face = 0; face < cells; face++) {
      float[] below = rows[wrap(face - 1)];
      float[] above = rows[face];
      Rows.sum(edge, 7f / 12, below, 7f / 12, above);
      Rows.add(edge, -1f / 12, rows[wrap(face - 2)]);
      Rows.add(edge, -1f / 12, rows[wrap(face + 1)]);
      keepBetween(edge, below, above);
      limit(limited, edge, below);
      System.arraycopy(limited, 0, ends, wrap(face - 1) * Slab.WIDTH, Slab.WIDTH);
      limit(limited, edge, above);
      System.arraycopy(limited, 0, starts, face * Slab.WIDTH, Slab.WIDTH);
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

  /** Finishes the corrected cell below a face, from where its lower face had landed. */
  private void integrateTo(int face, float share) {
    // What face 0 writes, face 1 overwrites.
    float[] out = corrected[Math.max(face - 1, 0)];
    if (face == 0) {
      Arrays.fill(positions, Float.NEGATIVE_INFINITY);
      Arrays.fill(previousCell, Integer.MAX_VALUE);
    }
    advance(positions, face, share, field[face]);
    integrate(out);
    Rows.clamp(out, floor, Float.POSITIVE_INFINITY);
  }

  /** No face lands below the one before it, so signal is counted once where a field folds. */
  private static void advance(float[] positions, float face, float share, float[] field) {
    for (int i = 0; i < positions.length; i++) {
      positions[i] = Math.max(positions[i], face + share * field[i]);
    }
  }

  private void integrate(float[] out) {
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
