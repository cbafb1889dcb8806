package org.epiunwarp.job.apply;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.InputException;
import org.epiunwarp.Warp;
import org.epiunwarp.job.series.Unwarping;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Volumes;
import org.jspecify.annotations.Nullable;

/** Brings a field to a series' voxels. The series itself is never resampled to another grid. */
final class Placement implements Unwarping {
  private static final double LEAST_COVERAGE = 0.9;

  /** A true field is this steep in up to a tenth of the box, most of it air. */
  private static final double MUCH_FOLDING = 0.15;

  final Geometry grid;

  /** Along the series' axes, but with its motion in the frame of the field's grid. */
  final Encoding encoding;

  private final KnownField field;
  private final Remarks remarks;

  /** The field on the series' grid, unless the two have the same voxels. */
  private final float @Nullable [] regridded;

  private final UnaryOperator<float[]> correction;

  Placement(
      KnownField field, Series series, EncodingChoice choice, boolean labels, Remarks remarks) {
    this.field = field;
    this.remarks = remarks;
    grid = series.geometry();
    regridded = match(grid, field.geometry) != null ? null : regrid(field, series, remarks);
    encoding = choice.make();
    correction = correction(labels);
  }

  private static float[] regrid(KnownField field, Series series, Remarks remarks) {
    Geometry grid = series.geometry();
    if (!grid.isOriented() || !field.geometry.isOriented()) {
      throw InputException.of(
          Refusal.GRIDS_DIFFER,
          series.name(),
          "it has "
              + grid
              + ", and the field has "
              + field.geometry
              + ". "
              + (grid.isOriented() ? "The field" : "The series")
              + " does not say where it lies in the scanner, so they cannot be matched. Give"
              + " NIfTI files with affines, or a series on the field's grid.");
    }
    Regridded regridded = new Regridded(field.values, field.geometry, grid);
    if (regridded.coverage == 0) {
      throw InputException.of(
          Refusal.GRIDS_DIFFER,
          series.name(),
          "it lies wholly outside the field of "
              + field.name
              + ". Give a field from the same session.");
    }
    remarks.add(
        ApplyCause.FIELD_REGRIDDED.say(
            "The series is on another grid. The field was brought to it through the affines."));
    if (regridded.coverage < LEAST_COVERAGE) {
      remarks.add(
          ApplyCause.FIELD_TOO_SMALL.say(
              "The field covers only "
                  + (int) (100 * regridded.coverage)
                  + "% of the series. Beyond its edge, the nearest value was used."));
    }
    return regridded.values;
  }

  /** How one grid's voxels are the other's, or null if they are not. */
  static @Nullable Reorientation match(Geometry source, Geometry target) {
    // An uncalibrated image has only its size to go by.
    boolean bySize =
        !(source.isOriented() && target.isOriented())
            && Arrays.equals(source.size(), target.size());
    return Reorientation.find(bySize ? target : source, target);
  }

  @Override
  public float[] apply(float[] volume) {
    return correction.apply(volume);
  }

  /** As if the series were encoded the other way. */
  float[] applyReversed(float[] volume) {
    return Volumes.values(warp(-encoding.factor).apply(Volumes.image(volume, grid)));
  }

  @Override
  public Warp warp() {
    return warp(encoding.factor);
  }

  private Warp warp(double factor) {
    return warp(field(), grid, new Encoding(encoding.axis, factor, motion()));
  }

  private static Warp warp(float[] values, Geometry grid, Encoding encoding) {
    return Warp.of(
        Volumes.image(values, grid),
        encoding.axis,
        encoding.factor,
        encoding.motion,
        grid.spacing());
  }

  /** The field's values on the series' grid. */
  float[] field() {
    return regridded != null ? regridded : brought(field.values);
  }

  @Override
  public float @Nullable [] anatomy() {
    float[] anatomy = field.anatomy(remarks);
    return anatomy == null ? null : brought(anatomy);
  }

  private float[] brought(float[] values) {
    Reorientation match = match(field.geometry, grid);
    if (match == null) {
      return new Regridded(values, field.geometry, grid).values;
    }
    return match.isIdentity() ? values : match.apply(values, new float[values.length]);
  }

  private UnaryOperator<float[]> correction(boolean labels) {
    Reorientation there = match(grid, field.geometry);
    if (there == null) {
      return correction(
          field(), grid, new Encoding(encoding.axis, encoding.factor, motion()), labels);
    }
    // Working in the field's order repeats the arithmetic of "correct" to the last bit.
    PhaseEncoding index = there.apply(new PhaseEncoding(encoding.axis, 1));
    UnaryOperator<float[]> inOrder =
        correction(
            field.values,
            field.geometry,
            new Encoding(index.axis, index.polarity * encoding.factor, encoding.motion),
            labels);
    if (there.isIdentity()) {
      return inOrder;
    }
    Reorientation home = Objects.requireNonNull(match(field.geometry, grid));
    return volume -> {
      float[] spare = new float[volume.length];
      return home.apply(inOrder.apply(there.apply(volume, spare)), spare);
    };
  }

  private UnaryOperator<float[]> correction(
      float[] values, Geometry on, Encoding how, boolean labels) {
    warnOfFolding(values, on, how);
    Warp warp = warp(values, on, how);
    return labels
        ? volume -> Volumes.values(warp.applyToLabels(Volumes.image(volume, on)))
        : volume -> Volumes.values(warp.apply(Volumes.image(volume, on)));
  }

  /** Counts the voxels where the slope is steep enough to fold one direction or the other. */
  private void warnOfFolding(float[] values, Geometry grid, Encoding encoding) {
    int axis = encoding.axis;
    int stride = (axis > 0 ? grid.size(0) : 1) * (axis > 1 ? grid.size(1) : 1);
    int folded = 0;
    for (int i = stride; i < values.length; i++) {
      boolean steep = Math.abs(encoding.factor * (values[i] - values[i - stride])) > 1;
      folded += steep && i / stride % grid.size(axis) > 0 ? 1 : 0;
    }
    double part = (double) folded / values.length;
    if (part > MUCH_FOLDING) {
      remarks.add(
          ApplyCause.FIELD_FOLDS.say(
              field.name
                  + " folds "
                  + Math.round(100 * part)
                  + "% of the series onto itself. Check that it is a smooth field in Hz, and not a magnitude or a wrapped phase."));
    }
  }

  /** The same movement of the head, told along the series' axes and about its middle. */
  @Override
  public HeadMotion motion() {
    HeadMotion motion = encoding.motion;
    if (motion.angleDegrees() == 0 && motion.distanceMm() == 0) {
      return HeadMotion.NONE;
    }
    Affine frames = field.geometry.frameTo(grid);
    double[] turn = motion.rotationDegrees();
    Affine moved = frames.after(Affine.rigid(turn, motion.translationMm())).after(frames.inverse());
    double[] turned = new double[3];
    for (int row = 0; row < 3; row++) {
      for (int axis = 0; axis < 3; axis++) {
        // A mirror reverses the sense of a turn.
        turned[row] += Math.signum(frames.determinant()) * frames.get(row, axis) * turn[axis];
      }
    }
    return HeadMotion.of(moved.apply(0, 0, 0), turned);
  }
}
