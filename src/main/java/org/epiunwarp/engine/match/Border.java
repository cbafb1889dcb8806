package org.epiunwarp.engine.match;

import java.util.Arrays;
import java.util.Random;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Pair;

/** What the rim of an image shows: a level added to its background, or a crop. */
public final class Border {
  /** So many cells tell the levels well enough. */
  private static final int SAMPLES = 4000;

  /** A background is flat: its quartiles lie within this part of the tissue's height above it. */
  private static final double FLAT = 0.1;

  /**
   * A magnitude image's own floor is below this part of that height, or this many of its spreads.
   */
  private static final double HIGHEST_FLOOR = 0.12;

  private static final double MOST_SPREADS = 5;

  /** The floor of a magnitude image, in its own interquartile ranges. */
  private static final double FLOOR = 1.3;

  /** A crop's two ends differ at least so many times as much as neighbouring planes do. */
  private static final double JUMP = 1.5;

  /** The ends of the columns matter once they hold this part of the mean plane's signal. */
  private static final double LEAST_JUMP = 0.02;

  private Border() {}

  /** The constant that was added to a magnitude image, as z-scoring does, or else zero. */
  public static float offset(Volume image) {
    float[] rim = sorted(image, true);
    float[] all = sorted(image, false);
    float level = rim[rim.length / 2];
    double spread = rim[3 * rim.length / 4] - rim[rim.length / 4];
    double height = all[(int) (0.95 * all.length)] - level;
    boolean isBackground = spread < FLAT * height && all[all.length / 50] > level - FLAT * height;
    boolean raised = level > HIGHEST_FLOOR * height && level > MOST_SPREADS * spread;
    return isBackground && (raised || level < -spread) ? (float) (level - FLOOR * spread) : 0;
  }

  /** A sample of the cells. The rim is that of each slice, since a slab cuts through the object. */
  private static float[] sorted(Volume image, boolean rim) {
    Random random = new Random(0);
    int width = image.grid.width.cells;
    float[] sample = new float[SAMPLES];
    for (int s = 0; s < SAMPLES; s++) {
      int p = random.nextInt(image.planes.length);
      int column = random.nextInt(image.grid.columns());
      if (rim && s % 4 < 2) {
        p = s % 2 * (image.planes.length - 1);
      } else if (rim) {
        column += s % 2 * (width - 1) - column % width;
      }
      sample[s] = image.planes[p][column];
    }
    Arrays.sort(sample);
    return sample;
  }

  /**
   * A scanner wraps what leaves the view, so a column's two ends tend to join as any neighbours do.
   */
  static boolean endsJoin(Pair pair) {
    int last = pair.first.planes.length - 1;
    double across = 0;
    double within = 0;
    for (Volume image : new Volume[] {pair.first, pair.second}) {
      float[][] planes = image.planes;
      across += distance(planes[0], planes[last]);
      within += (distance(planes[0], planes[1]) + distance(planes[last], planes[last - 1])) / 2;
    }
    return across < JUMP * within + LEAST_JUMP * Intensities.TISSUE * pair.grid().columns();
  }

  private static double distance(float[] a, float[] b) {
    double distance = 0;
    for (int c = 0; c < a.length; c++) {
      distance += Math.abs(a[c] - b[c]);
    }
    return distance;
  }
}
