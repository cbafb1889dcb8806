package org.epiunwarp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.epiunwarp.engine.estimate.AxisTrial;
import org.epiunwarp.engine.estimate.FitCause;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Spelt;

/** Two images from which a field can be estimated. Any others are refused. */
final class CheckedPair {

  /** Stands for the size of both. */
  final Pixels pixels;

  final float[] first;
  final float[] second;
  private final int missing;

  CheckedPair(
      RandomAccessibleInterval<? extends RealType<?>> firstImage,
      RandomAccessibleInterval<? extends RealType<?>> secondImage) {
    pixels = new Pixels(firstImage, "The first image");
    Pixels other = new Pixels(secondImage, "The second image");
    if (!Arrays.equals(pixels.size(), other.size())) {
      throw new InputException(
          Refusal.GRIDS_DIFFER.say(
              "The first image is %s and the second is %s. Give two scans of the same size.",
              pixels.describe(), other.describe()));
    }
    requireSignal(pixels, "first");
    requireSignal(other, "second");
    if (Arrays.equals(pixels.values, other.values)) {
      throw new InputException(
          Refusal.NOT_A_PAIR.say(
              "The two images are identical. Give two scans with opposite phase encoding."));
    }
    missing = pixels.missing + other.missing;
    first = filled(pixels, other);
    second = filled(other, pixels);
  }

  private static void requireSignal(Pixels image, String which) {
    float[] values = image.values;
    for (float value : values) {
      if (value != values[0]) {
        return;
      }
    }
    Object constant = values[0] == 0 ? "zero" : values[0];
    throw new InputException(
        Refusal.BAD_IMAGE.say(
            "The %s image is empty: every voxel is %s. Give a scan that holds signal.",
            which, image.missing == values.length ? "NaN or infinite" : constant));
  }

  /** A missing voxel takes the other image's value, so that it shows no difference to explain. */
  private static float[] filled(Pixels image, Pixels other) {
    if (image.missing == 0) {
      return image.values;
    }
    float[] values = image.values.clone();
    for (int i = 0; i < values.length; i++) {
      if (!Float.isFinite(image.raw[i])) {
        values[i] = other.values[i];
      }
    }
    return values;
  }

  Layout layout(double[] voxelSize, int axis) {
    if (pixels.size()[axis] < AxisTrial.SHORTEST_COLUMN) {
      throw new InputException(
          Refusal.BAD_IMAGE.say(
              "The images are %s, too short along %s to be phase-encoded along it. Choose another"
                  + " axis.",
              pixels.describe(), Spelt.axis(axis)));
    }
    return pixels.layout(voxelSize, axis);
  }

  List<Remark> warnings() {
    List<Remark> warnings = new ArrayList<>();
    if (missing > 0) {
      warnings.add(
          FitCause.MISSING_VOXELS.say(
              "Voxels that are NaN or infinite were left out: %d in all.", missing));
    }
    return warnings;
  }
}
