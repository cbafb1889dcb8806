package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.CurvatureProfile;

/** Where the object is, and how deep inside it each cell lies. */
final class ObjectMask {
  /** Low enough to keep dark tissue in. */
  private static final float THRESHOLD = 36;

  /** A magnitude image's background lies at 1.25 times its noise, and must stay out. */
  private static final float NOISE_MARGIN = 1.6f;

  /** 1 in the object, and 0 outside. */
  private final Volume mask;

  /** Takes the corrected image on the robust scale, slightly blurred, and its noise. */
  ObjectMask(Volume image, double noise) {
    float threshold = (float) Math.hypot(THRESHOLD, NOISE_MARGIN * noise);
    Volume bright = image.zerosLike();
    Parallel.forEach(
        image.planes.length,
        p -> {
          for (int c = 0; c < image.planes[p].length; c++) {
            bright.planes[p][c] = image.planes[p][c] > threshold ? 1 : 0;
          }
        });
    fillHoles(bright);
    mask = bright;
  }

  /** The object's mean length along the columns that meet it, in the grid's unit. */
  double thickness() {
    float[] lengths = new float[mask.grid.columns()];
    for (float[] plane : mask.planes) {
      Rows.add(lengths, 1, plane);
    }
    int met = 0;
    for (float length : lengths) {
      met += length > 0 ? 1 : 0;
    }
    return mask.grid.along.spacing * Rows.total(lengths) / Math.max(1, met);
  }

  Volume interior(double depth) {
    return CurvatureProfile.interior(mask, depth);
  }

  /** Floods the background from the ends of the columns. What stays dry is the object. */
  private static void fillHoles(Volume mask) {
    Flood flood = new Flood(mask);
    flood.run();
    for (int p = 0; p < mask.planes.length; p++) {
      for (int c = 0; c < mask.planes[p].length; c++) {
        mask.planes[p][c] = mask.planes[p][c] == Flood.WET ? 0 : 1;
      }
    }
  }

  private static final class Flood {
    static final float WET = -1;

    private final float[][] planes;
    private final Grid grid;
    private final int columns;
    private final int[] pending;
    private int count;

    Flood(Volume mask) {
      planes = mask.planes;
      grid = mask.grid;
      columns = grid.columns();
      pending = new int[(int) grid.cells()];
    }

    void run() {
      int width = grid.width.cells;
      // A slab or a slice cuts through the object, so only the ends of the columns are outside.
      for (int c = 0; c < columns; c++) {
        wet(0, c);
        wet(planes.length - 1, c);
      }
      while (count > 0) {
        int p = pending[--count] / columns;
        int c = pending[count] % columns;
        wet(Math.max(p - 1, 0), c);
        wet(Math.min(p + 1, planes.length - 1), c);
        wet(p, c % width > 0 ? c - 1 : c);
        wet(p, c % width < width - 1 ? c + 1 : c);
        wet(p, c >= width ? c - width : c);
        wet(p, c + width < columns ? c + width : c);
      }
    }

    private void wet(int p, int c) {
      if (planes[p][c] == 0) {
        planes[p][c] = WET;
        pending[count++] = p * columns + c;
      }
    }
  }
}
