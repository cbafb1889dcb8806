package org.epiunwarp.job.apply;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.InputException;
import org.epiunwarp.Warp;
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
final class Placement {
  private static final double LEAST_COVERAGE = 0.9;

  /** A true field is this steep in up to a tenth of the box, most of it air. */
  private static final double MUCH_FOLDING = 0.15;

  private final String fieldName;
  private final Remarks remarks;
  private final Geometry fieldGrid;
  private final Geometry seriesGrid;

  /** On the field's grid where the two have the same voxels, else on the series'. */
  private final float[] values;

  private Placement(KnownField field, Geometry seriesGrid, float[] values, Remarks remarks) {
    fieldName = field.name;
    fieldGrid = field.geometry;
    this.remarks = remarks;
    this.seriesGrid = seriesGrid;
    this.values = values;
  }

  static Placement of(KnownField field, Series series, Remarks remarks) {
    Geometry grid = series.geometry();
    if (match(grid, field.geometry) != null) {
      return new Placement(field, grid, field.values, remarks);
    }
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
    return new Placement(field, grid, regridded.values, remarks);
  }

  /** How one grid's voxels are the other's, or null if they are not. */
  static @Nullable Reorientation match(Geometry source, Geometry target) {
    // An uncalibrated image has only its size to go by.
    boolean bySize =
        !(source.isOriented() && target.isOriented())
            && Arrays.equals(source.size(), target.size());
    return Reorientation.find(bySize ? target : source, target);
  }

  UnaryOperator<float[]> warp(Encoding encoding, boolean labels) {
    Reorientation there = match(seriesGrid, fieldGrid);
    Reorientation back = match(fieldGrid, seriesGrid);
    if (there == null) {
      return warp(
          seriesGrid,
          new Encoding(encoding.axis, encoding.factor, inSeries(encoding.motion)),
          labels);
    }
    if (there.isIdentity()) {
      return warp(fieldGrid, encoding, labels);
    }
    // Working in the field's order repeats the arithmetic of "correct" to the last bit.
    PhaseEncoding index = there.apply(new PhaseEncoding(encoding.axis, 1));
    UnaryOperator<float[]> warp =
        warp(
            fieldGrid,
            new Encoding(index.axis, index.polarity * encoding.factor, encoding.motion),
            labels);
    Reorientation home = Objects.requireNonNull(back);
    return volume -> {
      float[] spare = new float[volume.length];
      return home.apply(warp.apply(there.apply(volume, spare)), spare);
    };
  }

  private UnaryOperator<float[]> warp(Geometry grid, Encoding encoding, boolean labels) {
    warnOfFolding(grid, encoding);
    Warp warp =
        Warp.of(
            Volumes.image(values, grid),
            encoding.axis,
            encoding.factor,
            encoding.motion,
            grid.spacing());
    return labels
        ? volume -> Volumes.values(warp.applyToLabels(Volumes.image(volume, grid)))
        : volume -> Volumes.values(warp.apply(Volumes.image(volume, grid)));
  }

  /** Counts the voxels where the slope is steep enough to fold one direction or the other. */
  private void warnOfFolding(Geometry grid, Encoding encoding) {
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
              fieldName
                  + " folds "
                  + Math.round(100 * part)
                  + "% of the series onto itself. Check that it is a smooth field in Hz, and not a magnitude or a wrapped phase."));
    }
  }

  /** The same movement of the head, told along the series' axes and about its middle. */
  private HeadMotion inSeries(HeadMotion motion) {
    if (motion.angleDegrees() == 0 && motion.distanceMm() == 0) {
      return HeadMotion.NONE;
    }
    Affine frames = fieldGrid.frameTo(seriesGrid);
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
