package org.epiunwarp.format.bruker;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Limits;
import org.jspecify.annotations.Nullable;

/** Where the voxels of a reconstruction lie. ParaVision's x runs to the left, and y to the back. */
final class Slab {
  private static final String ORIENTATION = "VisuCoreOrientation";
  private static final String POSITION = "VisuCorePosition";

  /** Of a slice's thickness, and for the directions' cosines. */
  private static final double TOLERANCE = 0.02;

  /** Whether the slices are parallel and evenly spaced, as a localiser's are not. */
  final boolean isRegular;

  /** The directions of the three stored axes, one after another. */
  final double[] axes;

  private final Parameters visu;
  private final double[] extent;
  private final double[] first;
  private final int slices;

  /** From one slice to the next, or null where each frame is a volume, or there is one slice. */
  private final double @Nullable [] step;

  Slab(Parameters visu, Frames frames) {
    this.visu = visu;
    extent = visu.numbers("VisuCoreExtent");
    slices = frames.length(Frames.SLICE);
    int stride = frames.stride(Frames.SLICE);
    IntFunction<double[]> orientations = frames.values(ORIENTATION, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    IntFunction<double[]> positions = frames.values(POSITION, 0, 0, 0);
    axes = orientations.apply(0);
    first = positions.apply(0);
    double[] last = positions.apply((slices - 1) * stride);
    double[] mean =
        IntStream.range(0, 3)
            .mapToDouble(n -> (last[n] - first[n]) / Math.max(1, slices - 1))
            .toArray();
    double distance = Vectors.length(mean);
    boolean regular = slices == 1 || (distance > 0 && extent.length == 2);
    for (int k = 1; k < slices; k++) {
      double[] orientation = orientations.apply(k * stride);
      double[] position = positions.apply(k * stride);
      for (int n = 0; n < 3; n++) {
        regular &= Math.abs(position[n] - first[n] - k * mean[n]) <= TOLERANCE * distance;
      }
      regular &=
          IntStream.range(0, 6).allMatch(n -> Math.abs(orientation[n] - axes[n]) <= TOLERANCE);
    }
    isRegular = regular;
    step = regular && slices > 1 ? mean : null;
  }

  Geometry geometry(int volumes) {
    double[] counts = visu.numbers("VisuCoreSize");
    if (counts.length < 2 || !visu.words("VisuCoreDimDesc").stream().allMatch("spatial"::equals)) {
      throw InputException.of(
          Refusal.BAD_IMAGE, visu.file, "this scan is a spectrum or a profile. Give an image.");
    }
    if (counts.length > 3 || extent.length != counts.length) {
      throw visu.damaged("VisuCoreSize and VisuCoreExtent do not describe an image");
    }
    boolean solid = counts.length == 3;
    int[] size =
        Limits.checkedSize(
            visu.file,
            (long) counts[0],
            (long) counts[1],
            (solid ? (int) counts[2] : 1) * (long) slices,
            volumes);
    double[] mm = {
      extent[0] / counts[0],
      extent[1] / counts[1],
      solid ? extent[2] / counts[2] : visu.number("VisuCoreFrameThickness", 0, 1)
    };
    Affine affine = affine(mm);
    if (!affine.isUsable() || !Arrays.stream(mm).allMatch(Limits::isVoxelEdge)) {
      throw visu.damaged("its extent, orientation and positions give no possible geometry");
    }
    return isRegular && !visu.words(ORIENTATION).isEmpty()
        ? Geometry.of(size, affine)
        : Geometry.unoriented(size, mm);
  }

  private Affine affine(double[] mm) {
    double[] rows = new double[12];
    for (int row = 0; row < 3; row++) {
      double sign = row < 2 ? -1 : 1;
      for (int axis = 0; axis < 3; axis++) {
        rows[4 * row + axis] =
            sign * (axis == 2 && step != null ? step[row] : axes[3 * axis + row] * mm[axis]);
      }
      rows[4 * row + 3] = sign * first[row];
    }
    return new Affine(rows);
  }
}
