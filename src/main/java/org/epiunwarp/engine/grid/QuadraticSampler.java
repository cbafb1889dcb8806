package org.epiunwarp.engine.grid;

/**
 * A quadratic B-spline with a volume as its coefficients, and its gradient. It smooths by half a
 * cell, and nearly the same at every fraction of one, so it draws no fit towards whole cells. An
 * instance is a workspace for one thread.
 */
public final class QuadraticSampler {
  /** The derivatives by the three indices, at the last point. */
  public final float[] gradient = new float[3];

  private final float[][] planes;
  private final Taps[] taps;

  public QuadraticSampler(Volume volume) {
    planes = volume.planes;
    int width = volume.grid.width.cells;
    taps =
        new Taps[] {
          new Taps(planes.length, 1), new Taps(width, 1), new Taps(volume.grid.depth.cells, width)
        };
  }

  /** Takes the nearest cell along one axis, and no others. */
  public QuadraticSampler nearestAlong(int axis) {
    taps[axis].nearestOnly = true;
    return this;
  }

  /** The value at fractional indices. Beyond the edges the last one repeats. */
  public float at(double p, double i, double k) {
    Taps along = taps[0].centre(p);
    Taps width = taps[1].centre(i);
    Taps depth = taps[2].centre(k);
    float value = 0;
    float byAlong = 0;
    float byWidth = 0;
    float byDepth = 0;
    for (int a = 0; a < 3; a++) {
      float[] plane = planes[along.index[a]];
      float inPlane = 0;
      for (int d = 0; d < 3; d++) {
        float before = plane[depth.index[d] + width.index[0]];
        float here = plane[depth.index[d] + width.index[1]];
        float after = plane[depth.index[d] + width.index[2]];
        float row = width.weight[0] * before + width.weight[1] * here + width.weight[2] * after;
        float rise = width.slope[0] * before + width.slope[1] * here + width.slope[2] * after;
        inPlane += depth.weight[d] * row;
        byWidth += along.weight[a] * depth.weight[d] * rise;
        byDepth += along.weight[a] * depth.slope[d] * row;
      }
      value += along.weight[a] * inPlane;
      byAlong += along.slope[a] * inPlane;
    }
    gradient[0] = byAlong;
    gradient[1] = byWidth;
    gradient[2] = byDepth;
    return value;
  }

  /** Three neighbours on one axis, with their weights and the weights' derivatives. */
  private static final class Taps {
    final int[] index = new int[3];
    final float[] weight = new float[3];
    final float[] slope = new float[3];
    boolean nearestOnly;
    private final int last;
    private final int stride;

    Taps(int count, int stride) {
      last = count - 1;
      this.stride = stride;
    }

    Taps centre(double position) {
      double inside = position > 0 ? (position < last ? position : last) : 0;
      int nearest = (int) (inside + 0.5);
      int reach = nearestOnly ? 0 : 1;
      float t = (float) (inside - nearest);
      index[0] = Math.max(nearest - reach, 0) * stride;
      index[1] = nearest * stride;
      index[2] = Math.min(nearest + reach, last) * stride;
      weight[0] = 0.5f * (0.5f - t) * (0.5f - t);
      weight[1] = 0.75f - t * t;
      weight[2] = 0.5f * (0.5f + t) * (0.5f + t);
      slope[0] = t - 0.5f;
      slope[1] = -2 * t;
      slope[2] = t + 0.5f;
      return this;
    }
  }
}
