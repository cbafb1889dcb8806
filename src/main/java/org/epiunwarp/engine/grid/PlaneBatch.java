package org.epiunwarp.engine.grid;

/**
 * Some planes side by side, as rows. Work across the rows is then a long vector loop, and turning
 * the planes over gives the same for their other axis.
 */
public final class PlaneBatch {
  private static final int ROW_LENGTH = 384;
  private static final int MOST_PLANES = 16;

  public final float[][] rows;
  private final int count;

  /** A plane's share of each row. */
  private final int run;

  /** For so many planes, each of so many rows of that length. */
  public PlaneBatch(int count, int height, int run) {
    this.count = count;
    this.run = run;
    rows = new float[height][count * run];
  }

  /** How many planes make rows of a good length. */
  public static int planesFor(int width, int depth) {
    return Math.min(MOST_PLANES, 1 + ROW_LENGTH / Math.min(width, depth));
  }

  /** The last batch is filled up with repeats. */
  public void load(float[][] planes, int first) {
    for (int p = 0; p < count; p++) {
      float[] plane = planes[Math.min(first + p, planes.length - 1)];
      for (int r = 0; r < rows.length; r++) {
        System.arraycopy(plane, r * run, rows[r], p * run, run);
      }
    }
  }

  public void store(float[][] planes, int first) {
    for (int p = 0; p < Math.min(count, planes.length - first); p++) {
      for (int r = 0; r < rows.length; r++) {
        System.arraycopy(rows[r], p * run, planes[first + p], r * run, run);
      }
    }
  }

  /** Exchanges the two axes of each plane. */
  public void turnInto(PlaneBatch turned) {
    for (int r = 0; r < rows.length; r += 2) {
      // An odd last row is paired with itself.
      scatter(r, Math.min(r + 1, rows.length - 1), turned.rows);
    }
  }

  /** Two rows at once share the cost of finding each row that they go to. */
  private void scatter(int one, int other, float[][] turned) {
    float[] a = rows[one];
    float[] b = rows[other];
    for (int p = 0; p < count; p++) {
      int from = p * run;
      int to = p * rows.length;
      for (int i = 0; i < run; i++) {
        turned[i][to + one] = a[from + i];
        turned[i][to + other] = b[from + i];
      }
    }
  }
}
