package org.epiunwarp.engine.field;

import java.util.BitSet;
import org.epiunwarp.engine.grid.Rows;

/** An image's NaN and infinite voxels, which count as not seen. */
final class MissingVoxels {
  private MissingVoxels() {}

  /** 1 where a voxel is missing, and else 0. */
  static float[] marks(float[] image) {
    float[] marks = new float[image.length];
    for (int i = 0; i < marks.length; i++) {
      marks[i] = Float.isFinite(image[i]) ? 0 : 1;
    }
    return marks;
  }

  /**
   * How many are faults. Those that reach in from the image's sides mark where its view ended, if
   * they are enough to fill a row.
   */
  static int faults(float[] image, int[] size) {
    int missing = Rows.countMissing(image);
    if (missing == 0) {
      return 0;
    }
    BitSet outside = new BitSet();
    for (int axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
      int length = size[axis];
      for (int line = 0; length > 1 && line < image.length / length; line++) {
        int start = line / stride * stride * length + line % stride;
        markRun(image, start, stride, length, outside);
        markRun(image, start + (length - 1) * stride, -stride, length, outside);
      }
    }
    return outside.cardinality() < size[0] ? missing : missing - outside.cardinality();
  }

  private static void markRun(float[] values, int start, int stride, int length, BitSet marks) {
    for (int n = 0; n < length && !Float.isFinite(values[start + n * stride]); n++) {
      marks.set(start + n * stride);
    }
  }
}
