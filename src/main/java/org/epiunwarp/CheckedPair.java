package org.epiunwarp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.model.Coverage;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.verdict.AxisTrial;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Spelt;

/** Two images from which a field can be estimated. Any others are refused. */
final class CheckedPair {

  /** Stands for the size of both. */
  final Pixels pixels;

  private final Pixels other;

  CheckedPair(
      RandomAccessibleInterval<? extends RealType<?>> firstImage,
      RandomAccessibleInterval<? extends RealType<?>> secondImage) {
    pixels = new Pixels(firstImage, "The first image");
    other = new Pixels(secondImage, "The second image");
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

  Pair in(Layout layout, double readoutRatio) {
    Pair pair = Pair.of(layout, pixels.values, other.values, readoutRatio);
    if (pixels.missing + other.missing == 0) {
      return pair;
    }
    Pair gaps =
        Pair.of(layout, MissingVoxels.marks(pixels), MissingVoxels.marks(other), readoutRatio);
    return pair.covering(Coverage.WHOLE.withGaps(gaps));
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
    int missing = MissingVoxels.faults(pixels) + MissingVoxels.faults(other);
    if (missing > 0) {
      warnings.add(
          FitCause.MISSING_VOXELS.say(
              "Voxels that are NaN or infinite were left out: %d in all. If they are many, convert the scans again.",
              missing));
    }
    return warnings;
  }
}
