package org.epiunwarp.job.correct;

import java.nio.file.Path;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.SeriesWriter;

/**
 * A scan's warp as ITK and ANTs store one: for each corrected voxel, the way to its source in the
 * scan, in mm along left, posterior and superior. It moves signal without modulating it.
 */
final class ItkWarp {
  private ItkWarp() {}

  /**
   * The scan's displacement is {@code factor} times the one given.
   *
   * @param step what one voxel of that displacement is in the scanner's mm
   */
  static void write(
      Path file,
      Geometry geometry,
      float[] displacement,
      double[] step,
      double factor,
      HeadMotion motion) {
    Affine toLps = Affine.scaling(-1, -1, 1).after(geometry.affine());
    Affine moved = toLps.after(inVoxels(motion, geometry));
    int[] size = geometry.size();
    float[] component = new float[displacement.length];
    try (SeriesWriter writer = Images.createVectors(file, geometry)) {
      for (int c = 0; c < 3; c++) {
        double perVoxel = factor * (c < 2 ? -step[c] : step[c]);
        double perColumn = moved.get(c, 0) - toLps.get(c, 0);
        for (int row = 0; row < size[1] * size[2]; row++) {
          int j = row % size[1];
          int k = row / size[1];
          double shift = moved.apply(0, j, k)[c] - toLps.apply(0, j, k)[c];
          for (int i = 0, at = row * size[0]; i < size[0]; i++, at++) {
            component[at] = (float) (shift + i * perColumn + perVoxel * displacement[at]);
          }
        }
        writer.write(component);
      }
    }
  }

  private static Affine inVoxels(HeadMotion motion, Geometry geometry) {
    double[] mm = geometry.spacing();
    Affine fromMiddle =
        Affine.scaling(mm[0], mm[1], mm[2]).after(Geometry.fromMiddle(geometry.size()));
    Affine rigid = Affine.rigid(motion.rotationDegrees(), motion.translationMm());
    return fromMiddle.inverse().after(rigid).after(fromMiddle);
  }
}
