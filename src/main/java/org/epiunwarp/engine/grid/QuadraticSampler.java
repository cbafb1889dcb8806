package org.epiunwarp.engine.grid;

/**
 * A quadratic B-spline with a volume as its coefficients, and its gradient. It smooths by half a
 * cell, and nearly the same at every fraction of one, so it draws no fit towards whole cells.
 * Beyond the edges the last coefficient repeats. An instance is a workspace for one thread.
 */
public final class QuadraticSampler {
  /** The derivatives by the three indices, after {@link #at}. */
  public final float[] gradient = new float[3];

  private final float[][] planes;
  private final int width;
  private final int depth;

  /** By axis: 1 to take in both neighbours, or 0. */
  private final int[] reach = {1, 1, 1};

  /** For each of three planes: the value, and its derivatives by width and by depth. */
  private final float[] inPlanes = new float[9];

  public QuadraticSampler(Volume volume) {
    planes = volume.planes;
    width = volume.grid.width.cells;
    depth = volume.grid.depth.cells;
  }

  /** Takes the nearest cell along one axis, and no others. */
  public QuadraticSampler nearestAlong(int axis) {
    reach[axis] = 0;
    return this;
  }

  /** The values alone, for a row of fractional indices on each axis. */
  public float[] values(float[][] indices) {
    float[] values = new float[indices[0].length];
    for (int n = 0; n < values.length; n++) {
      values[n] = value(indices[0][n], indices[1][n], indices[2][n]);
    }
    return values;
  }

  /** Away from the edges, this takes a third of the time of {@link #at}. */
  private float value(float p, float i, float k) {
    int plane = Rounding.nearest(p);
    int column = Rounding.nearest(i);
    int row = Rounding.nearest(k);
    if (plane < 1
        || column < 1
        || row < 1
        || plane > planes.length - 2
        || column > width - 2
        || row > depth - 2) {
      return at(p, i, k);
    }
    int cell = row * width + column;
    float left = reach[1] * weight(-Rounding.rest(i));
    float right = reach[1] * weight(Rounding.rest(i));
    float below = reach[2] * weight(-Rounding.rest(k));
    float above = reach[2] * weight(Rounding.rest(k));
    float sum = 0;
    float before = reach[0] * weight(-Rounding.rest(p));
    float after = reach[0] * weight(Rounding.rest(p));
    for (int n = -1; n <= 1; n++) {
      float[] c = planes[plane + n];
      sum +=
          (n < 0 ? before : n > 0 ? after : 1 - before - after)
              * blend(
                  around(c, cell - width, left, right),
                  around(c, cell, left, right),
                  around(c, cell + width, left, right),
                  below,
                  above);
    }
    return sum;
  }

  /** The value at fractional indices, and its {@link #gradient}. */
  public float at(double plane, double across, double slice) {
    float p = inside((float) plane, planes.length);
    float i = inside((float) across, width);
    float k = inside((float) slice, depth);
    int nearestPlane = Rounding.nearest(p);
    int here = Rounding.nearest(i);
    int row = Rounding.nearest(k);
    float u = Rounding.rest(i);
    float v = Rounding.rest(k);
    int left = Math.max(here - reach[1], 0);
    int right = Math.min(here + reach[1], width - 1);
    int below = Math.max(row - reach[2], 0) * width;
    int middle = row * width;
    int above = Math.min(row + reach[2], depth - 1) * width;
    float[] found = inPlanes;
    for (int n = 0; n < 3; n++) {
      float[] c =
          planes[Math.max(0, Math.min(planes.length - 1, nearestPlane + (n - 1) * reach[0]))];
      float low = spline(c[below + left], c[below + here], c[below + right], u);
      float mid = spline(c[middle + left], c[middle + here], c[middle + right], u);
      float high = spline(c[above + left], c[above + here], c[above + right], u);
      found[n] = spline(low, mid, high, v);
      found[3 + n] =
          spline(
              slope(c[below + left], c[below + here], c[below + right], u),
              slope(c[middle + left], c[middle + here], c[middle + right], u),
              slope(c[above + left], c[above + here], c[above + right], u),
              v);
      found[6 + n] = slope(low, mid, high, v);
    }
    float t = Rounding.rest(p);
    gradient[0] = slope(found[0], found[1], found[2], t);
    gradient[1] = spline(found[3], found[4], found[5], t);
    gradient[2] = spline(found[6], found[7], found[8], t);
    return spline(found[0], found[1], found[2], t);
  }

  private static float inside(float index, int count) {
    return index > 0 ? (index < count - 1 ? index : count - 1) : 0;
  }

  /** That of the neighbour towards which a point lies so far from its cell's centre. */
  private static float weight(float t) {
    return 0.5f * (0.5f + t) * (0.5f + t);
  }

  private static float around(float[] c, int cell, float ofBefore, float ofAfter) {
    return blend(c[cell - 1], c[cell], c[cell + 1], ofBefore, ofAfter);
  }

  private static float blend(float before, float here, float after, float ofBefore, float ofAfter) {
    return before * ofBefore + after * ofAfter + here * (1 - ofBefore - ofAfter);
  }

  private static float spline(float before, float here, float after, float t) {
    return blend(before, here, after, weight(-t), weight(t));
  }

  private static float slope(float before, float here, float after, float t) {
    return (after - here) * (0.5f + t) - (before - here) * (0.5f - t);
  }
}
