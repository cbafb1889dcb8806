package org.epiunwarp.job.correct;

import java.nio.file.Path;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.SeriesWriter;

/**
 * A scan's warp as ITK and ANTs store one: for each corrected voxel, the way to its source in the
 * scan, in mm along left, posterior and superior. It moves signal without modulating it.
 */
final class ItkWarp {
  private ItkWarp() {}

  /** For one of a field's scans, which came on that grid of its own. */
  static void write(Path file, Field field, Acquisition acquisition, int scan, Geometry own) {
    Geometry geometry = field.geometry;
    float[] displacement = field.values;
    // A tilted scan is displaced along its own axis, by voxels as long as the field's.
    int axis = acquisition.direction(scan).axis;
    PhaseEncoding along = geometry.restate(new PhaseEncoding(axis, 1), own);
    Affine axes = own.orLike(geometry).affine();
    double step =
        acquisition.factor(scan)
            * along.polarity
            * geometry.spacing()[axis]
            / axes.stepLengths()[along.axis];
    Affine toLps = Affine.scaling(-1, -1, 1).after(geometry.affine());
    Affine moved = toLps.after(inVoxels(acquisition.pose(scan), geometry));
    int[] size = geometry.size();
    float[] component = new float[displacement.length];
    try (SeriesWriter writer = Images.createVectors(file, geometry)) {
      for (int c = 0; c < 3; c++) {
        double perVoxel = (c < 2 ? -step : step) * axes.get(c, along.axis);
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

  private static Affine inVoxels(RigidMotion motion, Geometry geometry) {
    double[] mm = geometry.spacing();
    Affine fromMiddle =
        Affine.scaling(mm[0], mm[1], mm[2]).after(Geometry.fromMiddle(geometry.size()));
    Affine rigid = Affine.of(motion);
    return fromMiddle.inverse().after(rigid).after(fromMiddle);
  }
}
