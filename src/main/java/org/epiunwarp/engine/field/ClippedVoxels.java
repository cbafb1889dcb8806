package org.epiunwarp.engine.field;

import org.epiunwarp.engine.grid.Rows;

/** Voxels that were cut off at the top of an image's range, and so are brighter than they say. */
final class ClippedVoxels {
  /**
   * The part of the voxels above the mean that must share the highest value. A few may by chance.
   */
  private static final double NOTICEABLE = 0.005;

  private static final int FEWEST = 10;
  private static final int MOST_SAMPLES = 100_000;

  /** The part of the voxels above the mean that are clipped, or zero if too few to tell. */
  final double share;

  private final float[] image;
  private final float top;

  ClippedVoxels(float[] image) {
    this.image = image;
    // An odd step does not follow the rows.
    int stride = image.length / MOST_SAMPLES | 1;
    float[] sample = new float[image.length / stride];
    float highest = 0;
    for (int i = 0; i < sample.length; i++) {
      sample[i] = Float.isFinite(image[i * stride]) ? image[i * stride] : 0;
      highest = Math.max(highest, sample[i]);
    }
    double mean = Rows.total(sample) / sample.length;
    int bright = 0;
    int atTop = 0;
    for (float value : sample) {
      bright += value > mean ? 1 : 0;
      atTop += value == highest ? 1 : 0;
    }
    // An object of mostly one value, such as a drawn one, has no top to cut off.
    boolean clipped = atTop > Math.max(FEWEST, NOTICEABLE * bright) && 2 * atTop < bright;
    share = clipped ? (double) atTop / bright : 0;
    top = clipped ? highest : Float.NaN;
  }

  /** 1 where a voxel is clipped or missing, and else 0. */
  float[] marks() {
    float[] marks = MissingVoxels.marks(image);
    for (int i = 0; i < marks.length; i++) {
      marks[i] = image[i] == top ? 1 : marks[i];
    }
    return marks;
  }
}
