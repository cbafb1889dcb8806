package org.epiunwarp.engine.grid;

/**
 * The cubic spline through each plane of a volume. Beyond the edges the last value repeats. A row
 * of points has its weights found by vector loops, which leaves only the gathering to a scalar one.
 */
public final class PlaneSpline {
  /** Where the spline's filter has fallen below 1e-3. */
  private static final double RADIUS = 6;

  /** A point draws on one coefficient before its cell, and two after. */
  private static final int MARGINS = 3;

  private final int width;
  private final int depth;

  /** With their margins, so that no index needs a bound. */
  private final float[][] coefficients;

  public PlaneSpline(Volume image) {
    width = image.grid.width.cells;
    depth = image.grid.depth.cells;
    coefficients = PlaneMap.apply(image.planes, filter(width), filter(depth));
  }

  private static AxisMap filter(int cells) {
    return AxisMap.inverse(cells, -1, cells + MARGINS, AxisMap.CUBIC_POLE, RADIUS);
  }

  /** A workspace for one thread, and for rows of a slab's length. */
  public final class Sampler {
    /** The weights of each point's four neighbours, and then the cell below it. */
    private final float[][] byWidth = Slab.rows(5);

    private final float[][] byDepth = Slab.rows(5);

    /** Takes fractional indices, which it uses up. */
    public void sample(int plane, float[] across, float[] slices, float[] out) {
      weigh(across, width, byWidth);
      weigh(slices, depth, byDepth);
      gather(coefficients[plane], out);
    }

    private void gather(float[] c, float[] out) {
      float[] columns = byWidth[4];
      float[] rows = byDepth[4];
      float[] u0 = byWidth[0];
      float[] u1 = byWidth[1];
      float[] u2 = byWidth[2];
      float[] u3 = byWidth[3];
      float[] v0 = byDepth[0];
      float[] v1 = byDepth[1];
      float[] v2 = byDepth[2];
      float[] v3 = byDepth[3];
      int row = width + MARGINS;
      for (int n = 0; n < out.length; n++) {
        int at = Rounding.nearest(rows[n]) * row + Rounding.nearest(columns[n]);
        out[n] =
            (v0[n] * four(c, at, u0[n], u1[n], u2[n], u3[n])
                    + v1[n] * four(c, at + row, u0[n], u1[n], u2[n], u3[n]))
                + (v2[n] * four(c, at + 2 * row, u0[n], u1[n], u2[n], u3[n])
                    + v3[n] * four(c, at + 3 * row, u0[n], u1[n], u2[n], u3[n]));
      }
    }
  }

  static float four(float[] c, int at, float w0, float w1, float w2, float w3) {
    return (w3 * c[at + 3] + w0 * c[at]) + (w1 * c[at + 1] + w2 * c[at + 2]);
  }

  private static void weigh(float[] t, int cells, float[][] taps) {
    float[] below = taps[4];
    Rows.clamp(t, 0, cells - 1);
    Rows.copy(t, below);
    Rows.add(below, -0.5f);
    Rounding.toNearest(below);
    Rows.add(t, -1, below);
    weighOneSide(t, taps[3], taps[1]);
    Rows.scale(t, -1, t);
    Rows.add(t, 1);
    weighOneSide(t, taps[0], taps[2]);
  }

  private static void weighOneSide(float[] t, float[] far, float[] near) {
    for (int n = 0; n < t.length; n++) {
      float square = t[n] * t[n];
      far[n] = square * t[n] * (1f / 6);
      near[n] = (0.5f * t[n] - 1) * square + 2f / 3;
    }
  }
}
