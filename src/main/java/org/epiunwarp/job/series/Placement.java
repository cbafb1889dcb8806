package org.epiunwarp.job.series;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.series.Reference;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;

/** Brings a field to a series' voxels. The series itself stays on its own grid. */
final class Placement {
  private static final double LEAST_COVERAGE = 0.9;

  /** A true field is this steep in up to a tenth of the box, most of it air. */
  private static final double MUCH_FOLDING = 0.15;

  final Encoding encoding;

  /** The field's values on the series' grid. */
  final float[] values;

  /** The same movement of the head, told along the series' axes and about its middle. */
  final RigidMotion pose;

  /** The pose that the images show instead, if they clearly do. */
  final @Nullable RigidMotion moved;

  final Field field;
  private final Geometry grid;
  private final Regridding toSeries;
  private final Remarks remarks;

  /** Made when the first volume is corrected, which a realigned series never asks of it. */
  private @Nullable Resampler resampler;

  private float @Nullable [] atHead;

  /** The way to the resampler's grid, unless that is the series' own. */
  private final @Nullable Regridding toField;

  Placement(Field field, Scan series, Remarks remarks) {
    this.field = field;
    this.remarks = remarks;
    grid = series.geometry();
    toSeries = Regridding.between(field.geometry.orLike(grid), grid);
    if (!toSeries.hasSameVoxels()) {
      checkOtherGrid(series);
    }
    encoding = new EncodingChoice(field, series, remarks).make();
    values = toSeries.extend(field.values);
    pose = inSeries(encoding.motion);
    moved = null;

    toField = toSeries.changesOrder() ? Regridding.between(grid, field.geometry) : null;
  }

  private Placement(Placement stated, double factor, @Nullable RigidMotion moved) {
    field = stated.field;
    remarks = stated.remarks;
    grid = stated.grid;
    toSeries = stated.toSeries;
    values = stated.values;
    pose = stated.pose;
    encoding = stated.encoding.withFactor(factor);
    this.moved = moved;

    toField = moved == null ? stated.toField : null;
  }

  /** With another factor and, if the head lay elsewhere than expected, its pose. */
  Placement adjusted(double factor, @Nullable RigidMotion elsewhere) {
    return factor == encoding.factor && elsewhere == null
        ? this
        : new Placement(this, factor, elsewhere);
  }

  /** The values, moved to any pose that the images show. */
  synchronized float[] atHead() {
    if (atHead == null) {
      atHead = moved == null ? values : movedBy(moved);
    }
    return atHead;
  }

  private float[] movedBy(RigidMotion motion) {
    double[] mm = grid.spacing();
    Affine frame = Affine.scaling(mm[0], mm[1], mm[2]).after(Geometry.fromMiddle(grid.size()));
    return Regridding.between(
            Geometry.of(grid.size(), Affine.of(motion).after(frame)),
            Geometry.of(grid.size(), frame))
        .extend(values);
  }

  /** The motion that {@link #apply} undoes. */
  RigidMotion undone() {
    return moved == null ? pose : RigidMotion.NONE;
  }

  private void checkOtherGrid(Scan series) {
    if (!grid.isOriented() || !field.geometry.isOriented()) {
      throw InputException.of(
          Refusal.GRIDS_DIFFER,
          series.name(),
          "it has %s, and the field has %s. The %s does not say where it lies in the scanner, so they cannot be matched. Give NIfTI files with affines, or a series on the field's grid.",
          grid,
          field.geometry,
          grid.isOriented() ? "field" : "series");
    }
    double coverage = toSeries.coverage();
    if (coverage == 0) {
      throw InputException.of(
          Refusal.GRIDS_DIFFER,
          series.name(),
          "it lies wholly outside the field of %s. Give a field from the same session.",
          field.name);
    }
    remarks.add(
        CorrectionCause.FIELD_REGRIDDED.say(
            "The series is on another grid. The field was brought to it through the affines."));
    if (coverage < LEAST_COVERAGE) {
      remarks.add(
          CorrectionCause.FIELD_TOO_SMALL.say(
              "The field covers only %d%% of the series. Beyond its edge, the nearest value was used.",
              (int) (100 * coverage)));
    }
  }

  /** Corrects a volume into a new array. It may be called from several threads. */
  float[] apply(float[] volume) {
    return through(ownResampler()::apply, volume);
  }

  /** The same, where each voxel takes its nearest source's value. */
  float[] applyToLabels(float[] volume) {
    return through(ownResampler()::applyToLabels, volume);
  }

  private synchronized Resampler ownResampler() {
    if (resampler == null && moved != null) {
      // The field goes to the head, so that the series is still resampled along one axis only.
      resampler =
          Resampler.of(grid.layout(encoding.axis), atHead(), encoding.factor, RigidMotion.NONE);
    } else if (resampler == null) {
      resampler = toField == null ? resampler(encoding.factor) : inFieldsOrder(toField);
    }
    return resampler;
  }

  private float[] through(UnaryOperator<float[]> map, float[] volume) {
    return toField == null ? map.apply(volume) : toSeries.bring(map.apply(toField.bring(volume)));
  }

  /** On the series' grid, with the head where it was expected. */
  Resampler resampler(double factor) {
    return Resampler.of(grid.layout(encoding.axis), values, factor, pose)
        .above(encoding.background);
  }

  /** Working in the field's order of storage gives the same bits whatever the series' is. */
  private Resampler inFieldsOrder(Regridding way) {
    PhaseEncoding index = way.apply(new PhaseEncoding(encoding.axis, 1));
    return Resampler.of(
            field.geometry.layout(index.axis),
            field.values,
            index.polarity * encoding.factor,
            encoding.motion)
        .above(encoding.background);
  }

  /** The field's undistorted image on the series' grid, if there is one. */
  @Nullable Reference reference(int sliceAxis) {
    try {
      float[] anatomy = field.anatomy();
      return anatomy == null
          ? null
          : new Reference(grid.layout(encoding.axis), toSeries.extend(anatomy), sliceAxis);
    } catch (InputException damaged) {
      remarks.add(
          CorrectionCause.ANATOMY_UNREAD.say(
              "The series was not compared with the field's undistorted image. %s",
              damaged.remark()));
      return null;
    }
  }

  /** Counts the voxels where the slope is steep enough to fold one direction or the other. */
  void warnOfFolding() {
    int stride = grid.layout(encoding.axis).alongStride;
    int folded = 0;
    for (int i = stride; i < values.length; i++) {
      boolean steep = Math.abs(encoding.factor * (values[i] - values[i - stride])) > 1;
      folded += steep && i / stride % grid.size(encoding.axis) > 0 ? 1 : 0;
    }
    double part = (double) folded / values.length;
    if (part > MUCH_FOLDING) {
      remarks.add(
          CorrectionCause.FIELD_FOLDS.say(
              "%s folds %d%% of the series onto itself. Check that it is a smooth field in Hz, and not a magnitude or a wrapped phase.",
              field.name, Math.round(100 * part)));
    }
  }

  private RigidMotion inSeries(RigidMotion motion) {
    if (motion.isNone() || (toSeries.hasSameVoxels() && !toSeries.changesOrder())) {
      return motion;
    }
    Affine frames = field.geometry.frameTo(grid);
    // A mirror reverses the sense of a turn.
    double[] turn =
        Arrays.stream(toSeries.turn(motion.turn))
            .map(part -> Math.signum(frames.determinant()) * part)
            .toArray();
    return new RigidMotion(
        turn, frames.after(Affine.of(motion)).after(frames.inverse()).apply(0, 0, 0));
  }
}
