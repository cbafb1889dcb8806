package org.epiunwarp.scan;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The exchange and reversal of axes that stores one image in the order of another on its grid. */
public final class Reorientation {
  /** In voxels, at the corners. Rounding is far below this, and a replanned slab far above. */
  private static final double GREATEST_MISMATCH = 0.25;

  private final Geometry source;
  private final Geometry target;

  /** For each of the target's axes, the source's that runs along it, and in which sense. */
  private final int[] sourceAxis = {0, 1, 2};

  private final int[] sense = {1, 1, 1};
  private final double mismatch;

  private Reorientation(Geometry source, Geometry target) {
    this.source = source;
    this.target = target;
    Affine toTarget;
    if (source.isOriented() && target.isOriented()) {
      toTarget = target.affine().inverse().after(source.affine());
      for (int axis = 0; axis < 3; axis++) {
        sourceAxis[axis] = toTarget.axisAlong(axis);
        sense[axis] = toTarget.get(axis, sourceAxis[axis]) < 0 ? -1 : 1;
      }
    } else {
      double[] from = source.spacing();
      double[] to = target.spacing();
      toTarget = Affine.scaling(from[0] / to[0], from[1] / to[1], from[2] / to[2]);
    }
    mismatch = sizesAgree() ? furthestCorner(toTarget) : Double.POSITIVE_INFINITY;
  }

  /** The match, or null when the two are not the same voxels in any order. */
  public static @Nullable Reorientation find(Geometry source, Geometry target) {
    Reorientation match = new Reorientation(source, target);
    return match.mismatch <= GREATEST_MISMATCH ? match : null;
  }

  private boolean sizesAgree() {
    int axesUsed = 0;
    for (int axis = 0; axis < 3; axis++) {
      axesUsed |= source.size(sourceAxis[axis]) == target.size(axis) ? 1 << sourceAxis[axis] : 0;
    }
    return axesUsed == 0b111;
  }

  private double furthestCorner(Affine toTarget) {
    double furthest = 0;
    for (int corner = 0; corner < 8; corner++) {
      double[] index = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        index[axis] = (corner >> axis & 1) * (source.size(axis) - 1.0);
      }
      double[] found = toTarget.apply(index[0], index[1], index[2]);
      for (int axis = 0; axis < 3; axis++) {
        double along = index[sourceAxis[axis]];
        double expected = sense[axis] > 0 ? along : target.size(axis) - 1 - along;
        furthest = Math.max(furthest, Math.abs(found[axis] - expected));
      }
    }
    return furthest;
  }

  /** How far apart matched voxels lie at most, in voxels. */
  public double mismatch() {
    return mismatch;
  }

  public boolean isIdentity() {
    return Arrays.equals(sourceAxis, new int[] {0, 1, 2}) && sense[0] + sense[1] + sense[2] == 3;
  }

  /** A direction of the source, in the target's indices. */
  public PhaseEncoding apply(PhaseEncoding encoding) {
    int axis = sourceAxis[0] == encoding.axis ? 0 : sourceAxis[1] == encoding.axis ? 1 : 2;
    return new PhaseEncoding(axis, encoding.polarity * sense[axis]);
  }

  /** A vector along the source's axes, along the target's. */
  public double[] apply(double[] vector) {
    double[] turned = new double[3];
    Arrays.setAll(turned, axis -> sense[axis] * vector[sourceAxis[axis]]);
    return turned;
  }

  /** Copies a volume of the source into the target's order, and returns the copy. */
  public float[] apply(float[] from, float[] to) {
    int[] sourceStrides = {1, source.size(0), source.size(0) * source.size(1)};
    int[] size = target.size();
    int[] strides = new int[3];
    int origin = 0;
    for (int axis = 0; axis < 3; axis++) {
      strides[axis] = sense[axis] * sourceStrides[sourceAxis[axis]];
      origin -= sense[axis] < 0 ? strides[axis] * (size[axis] - 1) : 0;
    }
    for (int row = 0; row < size[1] * size[2]; row++) {
      int start = origin + row % size[1] * strides[1] + row / size[1] * strides[2];
      for (int i = 0; i < size[0]; i++) {
        to[row * size[0] + i] = from[start + i * strides[0]];
      }
    }
    return to;
  }

  /** A view of the source on the target's grid. */
  public Series apply(Series series) {
    return new SeriesView(series, target, series.volumes()) {
      @Override
      public Header header() {
        return series.header().reoriented(Reorientation.this, source);
      }

      @Override
      public Reader open() {
        if (isIdentity()) {
          return series.open();
        }
        float[] stored = new float[source.voxels()];
        return reading((reader, into) -> apply(reader.read(stored), into));
      }
    };
  }
}
