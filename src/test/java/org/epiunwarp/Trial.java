package org.epiunwarp;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** A phantom's scans, and how far a correction of them is from the truth. */
final class Trial {
  final Phantom phantom;
  final SimulatedPair scans;

  Trial(Phantom phantom) {
    this.phantom = phantom;
    scans = phantom.scan();
  }

  /** A head small enough for a test, in 4 mm voxels. */
  static Phantom head() {
    return Phantom.of(40, 48, 32).withVoxelSize(4, 4, 4);
  }

  Img<FloatType> image(float[] values) {
    int[] size = phantom.size();
    return ArrayImgs.floats(values, size[0], size[1], size[2]);
  }

  EpiUnwarp unwarp(float[] first, float[] second) {
    return EpiUnwarp.of(image(first), image(second))
        .voxelSize(phantom.voxelSize())
        .axis(phantom.axis());
  }

  EpiUnwarp unwarp() {
    return unwarp(scans.first, scans.second)
        .readoutTimes(phantom.firstReadout(), phantom.secondReadout());
  }

  /** Takes settings as {@code key=value}, with spaces between. */
  Correction run(String settings) {
    return unwarp().settings(settings(settings)).run();
  }

  static Settings settings(String text) {
    Settings settings = Settings.defaults();
    for (Setting<?> setting : Setting.all()) {
      for (String word : text.split(" ")) {
        if (word.startsWith(setting.key() + "=")) {
          settings = settings.withText(setting, word.substring(word.indexOf('=') + 1));
        }
      }
    }
    return settings;
  }

  static float[] values(ArrayImg<FloatType, FloatArray> image) {
    return image.update(null).getCurrentStorageArray();
  }

  /** The displacement's mean error in the brain, as a part of that of no correction. */
  double error(Correction correction) {
    float[] truth = scans.fieldHz.clone();
    Rows.scale(truth, (float) phantom.firstReadout(), truth);
    return distance(values(correction.displacement()), truth)
        / distance(new float[truth.length], truth);
  }

  /** The mean absolute difference in the brain. */
  double distance(float[] a, float[] b) {
    return IntStream.range(0, a.length)
        .filter(i -> scans.mask[i] > 0)
        .mapToDouble(i -> Math.abs(a[i] - b[i]))
        .average()
        .orElseThrow();
  }

  static void assertBelow(double limit, double actual) {
    assertTrue(actual < limit, actual + " is not below " + limit);
  }
}
