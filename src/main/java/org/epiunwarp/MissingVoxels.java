package org.epiunwarp;

import java.util.BitSet;

/** An image's NaN and infinite voxels, which count as not seen. */
final class MissingVoxels {
  private MissingVoxels() {}

  /** 1 where a voxel is missing, and else 0. */
  static float[] marks(Pixels image) {
    float[] marks = new float[image.raw.length];
    for (int i = 0; image.missing > 0 && i < marks.length; i++) {
      marks[i] = Float.isFinite(image.raw[i]) ? 0 : 1;
    }
    return marks;
  }

  /**
   * How many are faults. Those that reach in from the image's sides mark where its view ended, if
   * they are enough to fill a row.
   */
  static int faults(Pixels image) {
    if (image.missing == 0) {
      return 0;
    }
    int[] size = image.size();
    BitSet outside = new BitSet();
    for (int axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
      int length = size[axis];
      for (int line = 0; length > 1 && line < image.raw.length / length; line++) {
        int start = line / stride * stride * length + line % stride;
        markRun(image.raw, start, stride, length, outside);
        markRun(image.raw, start + (length - 1) * stride, -stride, length, outside);
      }
    }
    return outside.cardinality() < size[0] ? image.missing : image.missing - outside.cardinality();
  }

  private static void markRun(float[] values, int start, int stride, int length, BitSet marks) {
    for (int n = 0; n < length && !Float.isFinite(values[start + n * stride]); n++) {
      marks.set(start + n * stride);
    }
  }
}
