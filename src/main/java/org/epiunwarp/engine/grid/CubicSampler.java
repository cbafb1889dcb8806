package org.epiunwarp.engine.grid;

/**
 * A cubic B-spline with a volume as its coefficients, at any point. Beyond the edges the last one
 * repeats. To pass through an image, take its {@link Resampling#splineCoefficients}. An instance is
 * a workspace for one thread.
 */
public final class CubicSampler {
  private final Volume volume;
  private final Taps along;
  private final Taps width;
  private final Taps depth;

  public CubicSampler(Volume volume) {
    this.volume = volume;
    along = new Taps(volume.planes.length, 1);
    width = new Taps(volume.grid.width.cells, 1);
    depth = new Taps(volume.grid.depth.cells, volume.grid.width.cells);
  }

  /** The value at fractional indices. */
  public float at(double p, double i, double k) {
    along.centre(p);
    width.centre(i);
    depth.centre(k);
    return along.w0 * within(volume.planes[along.i0])
        + along.w1 * within(volume.planes[along.i1])
        + along.w2 * within(volume.planes[along.i2])
        + along.w3 * within(volume.planes[along.i3]);
  }

  /** The value in one plane at fractional indices. */
  public float inPlane(int p, double i, double k) {
    width.centre(i);
    depth.centre(k);
    return within(volume.planes[p]);
  }

  private float within(float[] plane) {
    return depth.w0 * width.weigh(plane, depth.i0)
        + depth.w1 * width.weigh(plane, depth.i1)
        + depth.w2 * width.weigh(plane, depth.i2)
        + depth.w3 * width.weigh(plane, depth.i3);
  }

  /** Four neighbours on one axis, and their weights. */
  private static final class Taps {
    private final int last;
    private final int stride;
    int i0;
    int i1;
    int i2;
    int i3;
    float w0;
    float w1;
    float w2;
    float w3;

    Taps(int count, int stride) {
      last = count - 1;
      this.stride = stride;
    }

    void centre(double index) {
      double inside = index < 0 ? 0 : index > last ? last : index;
      int below = (int) inside;
      float t = (float) (inside - below);
      float s = 1 - t;
      i0 = Math.max(below - 1, 0) * stride;
      i1 = below * stride;
      i2 = Math.min(below + 1, last) * stride;
      i3 = Math.min(below + 2, last) * stride;
      w0 = s * s * s * (1f / 6);
      w1 = (0.5f * t - 1) * t * t + 2f / 3;
      w2 = (0.5f * s - 1) * s * s + 2f / 3;
      w3 = t * t * t * (1f / 6);
    }

    float weigh(float[] values, int offset) {
      return w0 * values[offset + i0]
          + w1 * values[offset + i1]
          + (w2 * values[offset + i2] + w3 * values[offset + i3]);
    }
  }
}
