package org.epiunwarp.imglib;

import java.util.Arrays;
import java.util.StringJoiner;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Refused;

/** A caller's image as floats, first index fastest. They may be shared, so are only read. */
public final class Pixels {
  private static final long MOST_VOXELS = 1L << 30;

  public final long[] dimensions;
  public final float[] values;

  /** Reads an image. Its name starts a sentence, as in "The first image". */
  public Pixels(RandomAccessibleInterval<? extends RealType<?>> image, String name) {
    dimensions = image.dimensionsAsLongArray();
    double voxels = 1;
    for (int d = 0; d < dimensions.length; d++) {
      voxels *= dimensions[d];
      if (d > 2 && dimensions[d] > 1) {
        throw new Refused(
            Refusal.BAD_IMAGE,
            name + " is " + describe() + ". Give one volume of it, or their mean.");
      }
    }
    if (voxels < 1 || voxels > MOST_VOXELS) {
      throw new Refused(
          Refusal.BAD_IMAGE, name + " is " + describe() + ". It must have 1 to 2^30 voxels.");
    }
    values = read(image, (int) voxels);
  }

  private static float[] read(RandomAccessibleInterval<? extends RealType<?>> image, int voxels) {
    if (image instanceof ArrayImg && image.randomAccess().get().getClass() == FloatType.class) {
      Object storage = ((ArrayImg<?, ?>) image).update(null);
      if (storage instanceof FloatArray) {
        float[] stored = ((FloatArray) storage).getCurrentStorageArray();
        return stored.length == voxels ? stored : Arrays.copyOf(stored, voxels);
      }
    }
    float[] values = new float[voxels];
    Cursor<? extends RealType<?>> cursor = Views.flatIterable(image).cursor();
    for (int i = 0; i < voxels; i++) {
      values[i] = cursor.next().getRealFloat();
    }
    return values;
  }

  /** Three dimensions, whatever the image had. */
  public int[] size() {
    int[] size = {1, 1, 1};
    for (int d = 0; d < Math.min(3, dimensions.length); d++) {
      size[d] = (int) dimensions[d];
    }
    return size;
  }

  public Layout layout(double[] voxelSize, int axis) {
    if (axis < 0 || axis > 2) {
      throw new Refused(
          Refusal.BAD_IMAGE, "The phase-encoding axis must be 0, 1 or 2, not " + axis + ".");
    }
    return new Layout(size(), voxelSize, axis);
  }

  /** Three voxel sizes from two or three. */
  public static double[] voxelSize(double... mm) {
    boolean valid = mm.length == 2 || mm.length == 3;
    for (double length : mm) {
      valid &= length > 0 && Double.isFinite(length);
    }
    if (!valid) {
      throw new Refused(
          Refusal.BAD_IMAGE,
          "The voxel size must be two or three positive lengths, not " + Arrays.toString(mm) + ".");
    }
    return new double[] {mm[0], mm[1], mm[mm.length - 1]};
  }

  public String describe() {
    StringJoiner text = new StringJoiner(" x ");
    for (long dimension : dimensions) {
      text.add(Long.toString(dimension));
    }
    return text.toString();
  }

  /** Refuses an image that is not of a layout's size. */
  public Pixels fitting(Layout layout) {
    if (!Arrays.equals(size(), layout.size())) {
      throw new Refused(
          Refusal.BAD_IMAGE,
          "The image is %s, but the field is %s. Bring them to one grid first.",
          describe(),
          layout);
    }
    return this;
  }
}
