package org.epiunwarp.scan;

import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.real.FloatType;

/** Between the flat arrays of files and the images of the API, without copying. */
public final class Volumes {
  private Volumes() {}

  public static ArrayImg<FloatType, FloatArray> image(float[] values, Geometry geometry) {
    return ArrayImgs.floats(values, geometry.size(0), geometry.size(1), geometry.size(2));
  }

  public static float[] values(ArrayImg<FloatType, FloatArray> image) {
    return image.update(null).getCurrentStorageArray();
  }

  /** One volume as a series. */
  public static Series series(String name, Geometry geometry, float[] values) {
    return new Series() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Geometry geometry() {
        return geometry;
      }

      @Override
      public int volumes() {
        return 1;
      }

      @Override
      public double repetitionTime() {
        return 0;
      }

      @Override
      public Reader open() {
        return into -> {
          System.arraycopy(values, 0, into, 0, into.length);
          return into;
        };
      }
    };
  }
}
