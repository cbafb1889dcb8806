package org.epiunwarp.engine.match;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Coverage;
import org.epiunwarp.engine.model.Pair;

/**
 * Tells a mask that cuts the object from a background that was merely zeroed. The object's own edge
 * rises over a cell or more, and a mask's is a cliff.
 */
final class Masks {
  /** So many columns are looked at. */
  private static final int SAMPLES = 1500;

  /** At a cliff the first cell is tissue, and nearly as bright as the next. */
  private static final float TISSUE = 0.5f * Intensities.TISSUE;

  private static final float SHEER = 0.8f;

  /** The part of the edges that are cliffs once a mask is to blame. */
  private static final double MOST_CLIFFS = 0.33;

  private static final int FEWEST_EDGES = 30;

  private Masks() {}

  /** Takes an image on the robust scale. */
  static boolean cuts(Volume image) {
    float[][] planes = image.planes;
    int edges = 0;
    int cliffs = 0;
    int columns = image.grid.columns();
    int count = Math.min(SAMPLES, columns);
    int[] sampled = new int[count];
    Arrays.setAll(sampled, s -> (int) ((long) s * columns / count));
    for (int p = 1; p < planes.length - 1; p++) {
      for (int c : sampled) {
        float before = planes[p - 1][c];
        float after = planes[p + 1][c];
        if ((before == 0) != (after == 0) && planes[p][c] != 0) {
          edges++;
          cliffs += planes[p][c] > Math.max(TISSUE, SHEER * (before + after)) ? 1 : 0;
        }
      }
    }
    return edges >= FEWEST_EDGES && cliffs > MOST_CLIFFS * edges;
  }

  /** Marks what the masks took as unseen, beside any gaps that the pair has. */
  static Pair asGaps(Pair pair, boolean[] masked) {
    Pair known = pair.coverage.gaps;
    Volume[] gaps = {
      known == null ? pair.first.zerosLike() : known.first.copy(),
      known == null ? pair.first.zerosLike() : known.second.copy()
    };
    for (int side = 0; side < 2; side++) {
      float[][] planes = pair.image(side).planes;
      for (int p = 0; masked[side] && p < planes.length; p++) {
        for (int c = 0; c < planes[p].length; c++) {
          gaps[side].planes[p][c] = planes[p][c] == 0 ? 1 : gaps[side].planes[p][c];
        }
      }
    }
    return pair.covering(
        pair.coverage.withGaps(pair.with(gaps[0], gaps[1]).covering(Coverage.WHOLE)));
  }
}
