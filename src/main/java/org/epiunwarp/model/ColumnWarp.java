package org.epiunwarp.model;

import org.epiunwarp.grid.Pool;
import org.epiunwarp.grid.Rows;
import org.epiunwarp.grid.Slab;
import org.epiunwarp.grid.Volume;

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
  private final float[][] field;
  private final float[][] corrected;

  /** The distorted cells, and the intensity at the face below each. Rows lie end to end. */
  private final float[] means;

  private final float[] edges;
  private final float[] previousPosition = new float[Slab.WIDTH];
  private final int[] previousCell = new int[Slab.WIDTH];
  private final float[] previousPart = new float[Slab.WIDTH];

  private ColumnWarp(int cells) {
    this.cells = cells;
    field = Slab.rows(cells + 1);
    corrected = Slab.rows(cells);
    means = new float[cells * Slab.WIDTH];
    edges = new float[(cells + 1) * Slab.WIDTH];
  }

  /** Gives {@code I(x + d)(1 + d′)} for {@code d = share · field}. */
  public static Volume unwarp(Volume image, Volume field, float share) {
    Volume result = image.zerosLike();
    new Pool<>(() -> new ColumnWarp(image.planes.length))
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
    for (int face = 0; face <= cells; face++) {
      float[] below = rows[wrap(face - 1)];
      float[] above = rows[wrap(face)];
      Rows.sum(edge, 7f / 12, below, 7f / 12, above);
      Rows.add(edge, -1f / 12, rows[wrap(face - 2)]);
      Rows.add(edge, -1f / 12, rows[wrap(face + 1)]);
      limit(edge, below, above);
      System.arraycopy(edge, 0, edges, face * Slab.WIDTH, Slab.WIDTH);
    }
  }

  /** A parabola is non-negative if its ends lie between 0 and three times its mean. */
  private static void limit(float[] edge, float[] below, float[] above) {
    for (int i = 0; i < edge.length; i++) {
      float low = Math.min(below[i], above[i]);
      float high = Math.min(Math.max(below[i], above[i]), 3 * Math.abs(low));
      edge[i] = Math.max(low, Math.min(high, edge[i]));
    }
  }

  /** Finishes the corrected cell below a face, from where its lower face had landed. */
  private void integrateTo(int face, float share) {
    float[] displacement = field[face];
    // What face 0 writes, face 1 overwrites.
    float[] out = corrected[Math.max(face - 1, 0)];
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      float position = face + share * displacement[lane];
      // Where a field folds, the signal is counted once.
      if (face > 0 && position < previousPosition[lane]) {
        position = previousPosition[lane];
      }
      previousPosition[lane] = position;
      int cell = position >= 0 ? (int) position : (int) Math.floor(position);
      int at = wrap(cell) * Slab.WIDTH + lane;
      float part = partOfCell(position - cell, means[at], edges[at], edges[at + Slab.WIDTH]);
      float signal = part - previousPart[lane];
      for (int passed = face > 0 ? previousCell[lane] : cell; passed < cell; passed++) {
        signal += means[wrap(passed) * Slab.WIDTH + lane];
      }
      // Rounding must not turn nothing into less than nothing.
      boolean spurious = signal < 0 && !hasNegative(lane, previousCell[lane], cell);
      out[lane] = spurious ? 0 : signal;
      previousCell[lane] = cell;
      previousPart[lane] = part;
    }
  }

  private boolean hasNegative(int lane, int from, int to) {
    for (int cell = Math.min(from, to); cell <= to; cell++) {
      int at = wrap(cell) * Slab.WIDTH + lane;
      if (means[at] < 0) {
        return true;
      }
    }
    return false;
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
