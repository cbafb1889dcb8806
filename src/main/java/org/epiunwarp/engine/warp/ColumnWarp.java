package org.epiunwarp.engine.warp;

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
  /** Where each face lands. */
  final float[][] landed;

  /** The distorted cells on the way in, and the corrected ones on the way out. */
  final float[][] image;

  private final int cells;
  private final Unfolding unfolding;
  private final Landing landing;

  /** The distorted cells, and the intensities at their two ends. Rows lie end to end. */
  private final float[] means;

  private final float[] starts;
  private final float[] ends;
  private final float[] row = new float[Slab.WIDTH];

  /** The signal from where the last face landed to the end of that cell. */
  private final float[] rest = new float[Slab.WIDTH];

  /** Zero for a column with no negative value, where rounding must make none, and else very low. */
  private final float[] floors = new float[Slab.WIDTH];

  ColumnWarp(int cells) {
    this.cells = cells;
    landed = Slab.rows(cells + 1);
    image = Slab.rows(cells);
    unfolding = new Unfolding(cells + 1);
    landing = new Landing(cells + 1);
    means = new float[cells * Slab.WIDTH];
    starts = new float[means.length];
    ends = new float[means.length];
  }

  /** Gives {@code I(x + d)(1 + d′)} for {@code d = share · field}. */
  public static Volume unwarp(Volume image, Volume field, float share) {
    Volume result = image.zerosLike();
    new Pool<>(() -> new ColumnWarp(image.planes.length))
        .forEach(
            Slab.count(image.grid),
            (warp, slab) -> {
              Slab.load(image, slab, warp.image);
              Slab.load(field, slab, warp.landed);
              warp.unwarp(warp.land(share));
              Slab.store(warp.image, slab, result);
            });
    return result;
  }

  /** Turns a field in {@link #landed} into the faces' positions, in order. */
  Landing land(float share) {
    Rows.clear(floors);
    for (int face = 0; face <= cells; face++) {
      Rows.scale(landed[face], share, landed[face]);
      Rows.add(landed[face], face);
      Rows.sum(row, 1, landed[face], -1, landed[Math.max(face - 1, 0)]);
      Rows.min(floors, floors, row);
    }
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      if (floors[lane] < 0) {
        unfolding.apply(landed, lane);
      }
    }
    return landing.at(landed);
  }

  void unwarp(Landing faces) {
    fitParabolas();
    integrate(faces.cells[0], faces.fractions[0], row);
    for (int cell = 0; cell < cells; cell++) {
      integrate(faces.cells[cell + 1], faces.fractions[cell + 1], image[cell]);
    }
    int[] exceptions = faces.exceptions;
    for (int n = 0; n < faces.length; n += 4) {
      int lane = exceptions[n + 1];
      image[exceptions[n]][lane] += between(lane, exceptions[n + 2], exceptions[n + 3]);
    }
    for (float[] corrected : image) {
      Rows.max(corrected, corrected, floors);
    }
  }

  private void fitParabolas() {
    float[] edge = rest;
    Rows.clear(floors);
    for (int face = 0; face < cells; face++) {
      Rows.min(floors, floors, image[face]);
      System.arraycopy(image[face], 0, means, face * Slab.WIDTH, Slab.WIDTH);
      interpolate(edge, face);
      limit(edge, wrap(face - 1), ends);
      limit(edge, face, starts);
    }
    Rows.scale(floors, Float.MAX_VALUE, floors);
  }

  /** The intensity at a face, to fourth order, but never beyond its two cells'. */
  private void interpolate(float[] edge, int face) {
    float[] below = image[wrap(face - 1)];
    float[] above = image[face];
    Rows.sum(edge, 7f / 12, below, 7f / 12, above);
    Rows.add(edge, -1f / 12, image[wrap(face - 2)], -1f / 12, image[wrap(face + 1)]);
    Rows.max(row, below, above);
    Rows.min(edge, edge, row);
    Rows.min(row, below, above);
    Rows.max(edge, edge, row);
  }

  /** A parabola is non-negative if its ends lie between 0 and three times its mean. */
  private void limit(float[] edge, int cell, float[] limited) {
    Rows.magnitude(row, image[cell]);
    Rows.scale(row, 3, row);
    Rows.min(row, row, edge);
    System.arraycopy(row, 0, limited, cell * Slab.WIDTH, Slab.WIDTH);
  }

  /** The signal from the face before up to these, as if that had landed one cell below. */
  private void integrate(int[] index, float[] fractions, float[] out) {
    float[] mean = means;
    float[] start = starts;
    float[] end = ends;
    float[] left = rest;
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      int at = index[lane];
      float t = fractions[lane];
      float s = 1 - t;
      float whole = mean[at];
      // The parabola's integral over [0, t].
      float part = t * (whole * t * (3 - 2 * t) + s * (start[at] * s - end[at] * t));
      out[lane] = left[lane] + part;
      left[lane] = whole - part;
    }
  }

  /** The signal strictly between two cells, or less one cell's if they are the same. */
  private float between(int lane, int from, int to) {
    float signal = from == to ? -means[wrap(from) * Slab.WIDTH + lane] : 0;
    for (int cell = from + 1; cell < to; cell++) {
      signal += means[wrap(cell) * Slab.WIDTH + lane];
    }
    return signal;
  }

  private int wrap(int cell) {
    return cell >= 0 && cell < cells ? cell : Math.floorMod(cell, cells);
  }
}
