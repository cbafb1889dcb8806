package org.epiunwarp.scan;

import java.util.Arrays;
import org.epiunwarp.engine.grid.CubicSampler;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/** A cubic spline through an image, taken at another grid's voxels. Immutable. */
final class Interpolation {
  private static final int COVERAGE_STEPS = 32;

  private final Geometry source;
  private final Geometry target;
  private final Affine toSource;
  private final @Nullable Slant slant;

  Interpolation(Geometry source, Geometry target) {
    this(
        source,
        target,
        source.isOriented() && target.isOriented()
            ? source.affine().inverse().after(target.affine())
            : Affine.scaling(1, 1, 1),
        null);
  }

  private Interpolation(Geometry source, Geometry target, Affine toSource, @Nullable Slant slant) {
    this.source = source;
    this.target = target;
    this.toSource = toSource;
    this.slant = slant;
  }

  Interpolation shifted(int axis, double voxels) {
    double[] shift = ownStep(axis);
    Arrays.setAll(shift, a -> voxels * shift[a]);
    return new Interpolation(
        source, target, Affine.rigid(new double[3], shift).after(toSource), slant);
  }

  Interpolation straightened(int axis, float[] displacement) {
    double[] own = ownStep(axis);
    Affine toTarget = toSource.inverse();
    double[] origin = toTarget.apply(0, 0, 0);
    double[] aside = toTarget.apply(own[0], own[1], own[2]);
    Arrays.setAll(aside, a -> aside[a] - origin[a] - (a == axis ? 1 : 0));
    return new Interpolation(
        source, target, toSource, new Slant(target.size(), axis, displacement, aside));
  }

  /** As far as one target voxel along an axis, but along the source's own, in its indices. */
  private double[] ownStep(int axis) {
    PhaseEncoding own = target.restate(new PhaseEncoding(axis, 1), source);
    double[] step = new double[3];
    step[own.axis] = own.polarity * target.spacing()[axis] / source.spacing()[own.axis];
    return step;
  }

  /** The share of the target that lies within the source. */
  double coverage() {
    int inside = 0;
    int count = COVERAGE_STEPS * COVERAGE_STEPS * COVERAGE_STEPS;
    double[] at = new double[3];
    for (int point = 0; point < count; point++) {
      for (int axis = 0, rest = point; axis < 3; axis++, rest /= COVERAGE_STEPS) {
        at[axis] = (rest % COVERAGE_STEPS + 0.5) * target.size(axis) / COVERAGE_STEPS - 0.5;
      }
      inside += nearest(toSource.apply(at[0], at[1], at[2])) < 0 ? 0 : 1;
    }
    return (double) inside / count;
  }

  /**
   * Fills the target's array. Unless extended, it has NaN beyond the source and where that has
   * none.
   */
  float[] apply(float[] from, float[] to, boolean extended) {
    Volume finite = source.layout(2).toVolume(Rows.finite(from));
    // A spline overshoots at an edge, and a magnitude must not turn negative.
    float floor = finite.floor();
    Volume spline = Resampling.splineCoefficients(finite);
    double[][] parts = subsamples();
    Parallel.forEach(
        target.size(2),
        k -> {
          CubicSampler sampler = new CubicSampler(spline);
          for (int j = 0, at = k * target.size(0) * target.size(1); j < target.size(1); j++) {
            for (int i = 0; i < target.size(0); i++, at++) {
              double[] p = slant == null ? new double[] {i, j, k} : slant.source(i, j, k, at);
              p = toSource.apply(p[0], p[1], p[2]);
              int nearest = nearest(p);
              float value =
                  extended || (nearest >= 0 && Float.isFinite(from[nearest])) ? 0 : Float.NaN;
              for (double[] part : parts) {
                value += sampler.at(p[2] + part[2], p[0] + part[0], p[1] + part[1]) / parts.length;
              }
              to[at] = Math.max(floor, slant == null ? value : value * slant.jacobian(i, j, k, at));
            }
          }
        });
    return to;
  }

  /**
   * Where to sample within a voxel, in the source's indices, so that a finer source is averaged.
   */
  private double[][] subsamples() {
    int[] counts = new int[3];
    double[] steps = toSource.stepLengths();
    Arrays.setAll(counts, axis -> (int) Math.max(1, Math.min(4, Math.round(steps[axis]))));
    double[] origin = toSource.apply(0, 0, 0);
    double[][] parts = new double[counts[0] * counts[1] * counts[2]][];
    for (int part = 0; part < parts.length; part++) {
      double[] within = new double[3];
      for (int axis = 0, rest = part; axis < 3; rest /= counts[axis], axis++) {
        within[axis] = (rest % counts[axis] + 0.5) / counts[axis] - 0.5;
      }
      double[] offset = toSource.apply(within[0], within[1], within[2]);
      Arrays.setAll(offset, axis -> offset[axis] - origin[axis]);
      parts[part] = offset;
    }
    return parts;
  }

  /** The source's voxel that holds a point, or -1. */
  private int nearest(double[] index) {
    int voxel = 0;
    for (int axis = 2; axis >= 0; axis--) {
      long cell = Math.round(index[axis]);
      if (cell < 0 || cell >= source.size(axis)) {
        return -1;
      }
      voxel = voxel * source.size(axis) + (int) cell;
    }
    return voxel;
  }
}
