package org.epiunwarp.scan;

/**
 * Turns a tilted scan's distortion onto a grid's axis e. The scan shows the point x at x + D·u,
 * where u is its own axis, and ought to show it at y = x + D·e. So y is read from y + D·(u − e),
 * and scaled by that map's Jacobian, 1 + (u − e)·∇D.
 */
final class Slant {
  /** Where the scan folds, D jumps, and its gradient says nothing. */
  private static final double MOST_GAIN = 1.5;

  private final int[] size;
  private final int[] strides;
  private final double[] aside;

  /** D at each y. */
  private final float[] arrived;

  /**
   * Takes D at each x.
   *
   * @param aside u − e, in the grid's indices
   */
  Slant(int[] size, int axis, float[] displacement, double[] aside) {
    this.size = size;
    this.aside = aside;
    strides = new int[] {1, size[0], size[0] * size[1]};
    arrived = new float[displacement.length];
    for (int start = 0; start < displacement.length; start++) {
      if (start / strides[axis] % size[axis] == 0) {
        invertColumn(displacement, start, strides[axis], size[axis]);
      }
    }
  }

  private void invertColumn(float[] displacement, int start, int stride, int length) {
    int x = 0;
    for (int y = 0; y < length; y++) {
      while (x + 2 < length && x + 1 + displacement[start + (x + 1) * stride] < y) {
        x++;
      }
      float here = displacement[start + x * stride];
      float next = displacement[start + Math.min(x + 1, length - 1) * stride];
      float share = (y - x - here) / Math.max(1 + next - here, 1e-3f);
      arrived[start + y * stride] = here + Math.max(0, Math.min(1, share)) * (next - here);
    }
  }

  double[] source(int i, int j, int k, int at) {
    double d = arrived[at];
    return new double[] {i + d * aside[0], j + d * aside[1], k + d * aside[2]};
  }

  float jacobian(int i, int j, int k, int at) {
    double gain =
        1 + aside[0] * slope(0, i, at) + aside[1] * slope(1, j, at) + aside[2] * slope(2, k, at);
    return (float) Math.max(1 / MOST_GAIN, Math.min(MOST_GAIN, gain));
  }

  private double slope(int axis, int index, int at) {
    int before = index > 0 ? 1 : 0;
    int after = index + 1 < size[axis] ? 1 : 0;
    return (arrived[at + after * strides[axis]] - arrived[at - before * strides[axis]])
        / Math.max(1, before + after);
  }
}
