package org.epiunwarp.job.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.epiunwarp.engine.series.Reference;
import org.epiunwarp.engine.structural.StructuralCause;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Values;
import org.jspecify.annotations.Nullable;

/**
 * One scan under one field: what becomes of each of its volumes. Every job corrects by it.
 *
 * <pre>{@code
 * SeriesCorrection up = SeriesCorrection.of(found, scan);
 * Realigning.ON.fit(progress, up, down);
 * SeriesCorrection secondEcho = up.follower(found, echo, progress);
 * new SeriesFiles(up).save(output.file(name), progress);
 * }</pre>
 */
public final class SeriesCorrection {
  public final Scan scan;

  /** What was assumed, found and doubted. It is complete once the series is written. */
  public final Remarks remarks;

  final Placement placement;

  /** The scan's, or a copy for a job that reads them several times. */
  Series volumes;

  /** What it was checked against, until realigning has had its turn. */
  @Nullable Reference reference;

  /** Null unless it was realigned. */
  @Nullable Fit fit;

  /** The warnings that its field came with, which are not among its remarks. */
  public final List<Remark> fieldWarnings = new ArrayList<>();

  /** Its one volume, if that has been corrected already. */
  float @Nullable [] known;

  private final Values meaning;
  private final boolean phase;
  private @Nullable FieldCheck check;

  private SeriesCorrection(Scan scan, Placement placement, Remarks remarks) {
    this.scan = scan;
    volumes = scan.series();
    this.placement = placement;
    this.remarks = remarks;
    meaning = scan.values();
    phase = scan.kind() == ImageKind.PHASE && meaning != Values.LABELS;
    if (isByStructural()) {
      remarks.add(StructuralCause.caveat());
    }
    if (isPhase()) {
      remarks.add(
          CorrectionCause.MOVED_AS_PHASE.say(
              "It is declared a phase image, so it was moved as angles and not scaled."));
    } else if (meaning == Values.QUANTITY && scan.overrides().values() == null) {
      remarks.add(
          CorrectionCause.MOVED_AS_QUANTITY.say(
              "Its header or its name declares a derived map, so its values were moved and not scaled, as with %s.",
              Option.QUANTITATIVE));
    } else if (scan.kind() == ImageKind.DERIVED
        && scan.overrides().values() == null
        && hasField()) {
      remarks.add(
          CorrectionCause.SCALED_AS_SIGNAL.say(
              "It is a derived image, and was scaled as signal is. If it is a measured quantity such as ADC or T2, say so with %s.",
              Option.QUANTITATIVE));
    }
  }

  /**
   * Brings the field to a scan, and checks that the two belong together. It corrects nothing yet.
   */
  public static SeriesCorrection of(Findings found, Scan stored) {
    Remarks remarks = new Remarks();
    Scan scan = opened(found, stored, remarks);
    Placement given = new Placement(found.field, scan, remarks);
    Reference reference =
        scan.showsAnatomy() && !scan.overrides().isOwn() ? given.reference(scan.sliceAxis()) : null;
    FieldCheck check = new FieldCheck(scan, given, reference, found.ofMap, remarks);
    SeriesCorrection correction = placed(found, scan, check.placement, remarks);
    correction.check = check;
    correction.reference = reference;
    return correction;
  }

  private static Scan opened(Findings found, Scan stored, Remarks remarks) {
    Scan scan = stored.mended(remarks);
    VolumeStream.requireMemory(scan.series());
    remarks.addAll(scan.gradients().remarks(scan.name()));
    remarks.addAll(found.remarks.all());
    if (found.field.isNone()) {
      remarks.add(
          CorrectionCause.DISTORTION_LEFT.say(
              "There is no field, so the distortion is left as it was."));
    } else if (CorrectedSeries.isMarked(scan)) {
      remarks.add(
          CorrectionCause.ALREADY_CORRECTED.say(
              "The series is marked as already corrected by EPI Unwarp. Correcting it twice distorts it the other way. Give the series as it came from the scanner."));
    }
    return scan;
  }

  private static SeriesCorrection placed(
      Findings found, Scan scan, Placement placement, Remarks remarks) {
    placement.warnOfFolding();
    SeriesCorrection correction = new SeriesCorrection(scan, placement, remarks);
    correction.fieldWarnings.addAll(found.earlierWarnings);
    return correction;
  }

  /** For one of the scans that have just given the field, and that were checked for it. */
  public static SeriesCorrection ofOwn(Field field, Scan scan, int number) {
    Scan own = scan.with(Overrides.NONE.role(number).own().values(Values.SIGNAL));
    return new SeriesCorrection(own, new Placement(field, own, new Remarks()), new Remarks());
  }

  /** For a scan of one volume, which the estimate of its field has corrected already. */
  public void reuse(float[] corrected) {
    known = isPhase() ? null : corrected;
  }

  /** Whether the images show that it was encoded the other way than it was taken to be. */
  public boolean fitsOppositePolarity() {
    return check != null && check.oppositePolarity;
  }

  /**
   * For another echo or part of its run, or a mask of it, once any fit is done. That gets the field
   * as this series does, its motion and, if it is a magnitude, the same slices replaced.
   */
  public SeriesCorrection follower(Findings found, Scan stored, Progress progress) {
    Remarks said = new Remarks();
    Scan other = opened(found, stored, said);
    Placement stated = new Placement(found.field, other, said);
    boolean scaled = check != null && check.scaled;
    if (!scaled) {
      stated.encoding.scale.tellOfDoubt(said);
    }
    double factor =
        stated.encoding.scale.polarityOpen || (scaled && !placement.encoding.scale.stated)
            ? placement.encoding.factor
            : stated.encoding.factor;
    SeriesCorrection follower =
        placed(found, other, stated.adjusted(factor, placement.moved), said);

    remarks.of(Severity.WARNING).forEach(warning -> said.add(warning.about(scan.name())));
    if (fit != null) {
      follower.fit = fit.sharedWith(follower, progress);
      said.add(
          CorrectionCause.MOTION_SHARED.say(
              "It was realigned by the motion of %s, as part of the same run.", scan.name()));
    } else if (placement.moved != null) {
      said.add(
          CorrectionCause.HEAD_MOVED.say(
              "The field was moved to where the head lay in %s.", scan.name()));
    }
    return follower;
  }

  /** Whether a scan has the grid and the direction of another, as one that follows it must. */
  public static boolean canFollow(Scan scan, Scan leader) {
    List<String> own = scan.sidecar().texts("PhaseEncodingDirection");
    List<String> other = leader.sidecar().texts("PhaseEncodingDirection");
    return (own.isEmpty() || other.isEmpty() || own.equals(other))
        && leader.geometry().isSameAs(scan.geometry());
  }

  /** Corrects one volume in a single resampling. */
  public float[] apply(int volume, float[] values) {
    Fit found = fit;

    UnaryOperator<float[]> linear =
        found == null ? placement::apply : image -> found.trajectory.correct(volume, image, true);
    if (isPhase()) {
      return Phase.move(values, scan.geometry(), linear);
    }
    switch (meaning) {
      case LABELS:
        return placement.applyToLabels(values);
      case QUANTITY:
        return Quantity.move(values, linear, placement::applyToLabels);
      default:
        return linear.apply(values);
    }
  }

  /** For one of its volumes, to a result on any grid. Eddy currents are left out. */
  public PointMap points(int volume, Geometry result) {
    return new PointMap(
        scan.geometry(),
        result,
        field(),
        factor(),
        placement.encoding.axis,
        fit == null ? placement.undone() : fit.poses.get(volume));
  }

  /** The {@link #fieldWarnings}, each named as that. */
  public List<Remark> warningsOfField() {
    return fieldWarnings.stream()
        .map(warning -> warning.about("Its field"))
        .collect(Collectors.toList());
  }

  /** The field's values on the scan's grid, where the head lies in the result. */
  public float[] field() {
    return fit == null ? placement.atHead() : placement.values;
  }

  /** The displacement in voxels for a field value of 1. */
  public double factor() {
    return placement.encoding.factor;
  }

  boolean isByStructural() {
    return placement.field.acquisition != null && placement.field.acquisition.ofStructural;
  }

  boolean hasField() {
    return !placement.field.isNone();
  }

  boolean isPhase() {
    return phase;
  }

  /** The gradients as the head felt them. Each vector keeps its length. */
  GradientTable gradients() {
    Fit found = fit;
    if (found == null) {
      return scan.gradients().turned(placement.undone()::turnBack);
    }
    double[] values = scan.gradients().writtenValues();
    double[][] vectors = scan.gradients().directions();
    if (values != null) {
      found.relabelled.stream().forEach(volume -> values[volume] = 0);
    }
    if (vectors != null) {
      Arrays.setAll(vectors, volume -> found.poses.get(volume).turnBack(vectors[volume]));
    }
    return new GradientTable(values, vectors);
  }

  /** Empty unless the series was realigned. */
  public Optional<MotionTable> motion() {
    return Optional.ofNullable(fit).map(found -> found.table(scan.geometry()));
  }
}
