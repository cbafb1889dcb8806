package org.epiunwarp.imglib;

import java.lang.reflect.Method;
import java.util.Locale;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import org.epiunwarp.remark.Refused;

/**
 * Reads the voxel size of an image that offers one, as ImageJ2's {@code ImgPlus} and {@code
 * Dataset} do. It goes by reflection, since the API must run without ImageJ2.
 */
public final class Calibration {
  private Calibration() {}

  /** In mm. An image whose scales are all 1 and have no unit was never calibrated. */
  public static Optional<double[]> of(RandomAccessibleInterval<?> image) {
    try {
      Method scale = image.getClass().getMethod("averageScale", int.class);
      double[] mm = new double[Math.min(3, image.numDimensions())];
      boolean calibrated = false;
      for (int d = 0; d < mm.length; d++) {
        String unit = unit(image, d);
        mm[d] = Math.abs(((Number) scale.invoke(image, d)).doubleValue()) * millimetresPer(unit);
        calibrated |= mm[d] != 1 || !unit.isEmpty();
      }
      return calibrated ? Optional.of(Pixels.voxelSize(mm)) : Optional.empty();
    } catch (ReflectiveOperationException | ClassCastException | Refused offersNone) {
      return Optional.empty();
    }
  }

  private static String unit(Object image, int dimension) {
    try {
      Object axis = image.getClass().getMethod("axis", int.class).invoke(image, dimension);
      Object unit = axis.getClass().getMethod("unit").invoke(axis);
      return unit == null ? "" : unit.toString().toLowerCase(Locale.ROOT);
    } catch (ReflectiveOperationException hasNone) {
      return "";
    }
  }

  private static double millimetresPer(String unit) {
    if (unit.matches("[u\u00b5\u03bc]m|micro.*")) {
      return 1e-3;
    }
    return unit.equals("cm")
        ? 10
        : unit.matches("m|met(er|re)s?") ? 1e3 : unit.startsWith("inch") ? 25.4 : 1;
  }
}
