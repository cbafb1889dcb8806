package org.epiunwarp.job.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.epiunwarp.InputException;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;

/**
 * One scan under one field: what becomes of each of its volumes. Every job corrects by it.
 *
 * <pre>{@code
 * SeriesCorrection up = SeriesCorrection.of(source.find(progress), scan);
 * Realigning.ON.fit(progress, up, down);
 * secondEcho.follow(up);
 * new SeriesFiles(up).save(output.file(name), progress);
 * }</pre>
 */
public final class SeriesCorrection {
  public final Scan scan;

  /** What was assumed, found and doubted. It is complete once the series is written. */
  public final Remarks remarks;

  final Placement placement;

  /** Null unless it was realigned. */
  @Nullable Fit fit;

  /** Whether the fit is that of another part of its run. */
  boolean follows;

  private boolean fitsOppositePolarity;

  private SeriesCorrection(Scan scan, Placement placement, Remarks remarks) {
    this.scan = scan;
    this.placement = placement;
    this.remarks = remarks;
    if (isPhase()) {
      remarks.add(
          CorrectionCause.MOVED_AS_PHASE.say(
              "It is declared a phase image, so it was moved as angles and not scaled."));
    }
  }

  /**
   * Brings the field to a scan, and checks that the two belong together. It corrects nothing yet.
   */
  public static SeriesCorrection of(Findings found, Scan stored) {
    Remarks remarks = new Remarks();
    Scan scan = stored.mended(remarks);
    VolumeStream.requireMemory(scan.series());
    remarks.addAll(scan.gradients().remarks(scan.name()));
    remarks.addAll(found.remarks.all());
    SeriesCorrection correction =
        new SeriesCorrection(scan, new Placement(found.field, scan, remarks), remarks);
    if (CorrectedSeries.isMarked(scan)) {
      remarks.add(
          CorrectionCause.ALREADY_CORRECTED.say(
              "The series is marked as already corrected by EPI Unwarp. Correcting it twice distorts it the other way. Give the series as it came from the scanner."));
    }
    correction.placement.warnOfFolding();
    correction.fitsOppositePolarity =
        AnatomyCheck.fitsOppositePolarity(scan, correction.placement, remarks);
    return correction;
  }

  /** For one of the scans that have just given the field, and that were checked for it. */
  public static SeriesCorrection ofOwn(Field field, Scan scan, int number) {
    Scan own = scan.with(Overrides.NONE.role(number).own());
    return new SeriesCorrection(own, new Placement(field, own, new Remarks()), new Remarks());
  }

  /** Whether the images show that it was encoded the other way than it was taken to be. */
  public boolean fitsOppositePolarity() {
    return fitsOppositePolarity;
  }

  /** Takes the motion of another echo, or of the magnitude, of its run, if that was realigned. */
  public void follow(SeriesCorrection leader) {
    requireRunOf(leader);
    fit = leader.fit;
    follows = true;
    leader
        .remarks
        .of(Severity.WARNING)
        .forEach(warning -> remarks.add(warning.about(leader.scan.name())));
    if (fit != null) {
      remarks.add(
          CorrectionCause.MOTION_SHARED.say(
              "It was realigned by the motion of %s, as part of the same run. No slice of it was replaced.",
              leader.scan.name()));
    }
  }

  /** Refuses, before any fit, what {@link #follow} would. */
  public void requireRunOf(SeriesCorrection leader) {
    List<String> own = scan.sidecar().texts("PhaseEncodingDirection");
    List<String> other = leader.scan.sidecar().texts("PhaseEncodingDirection");
    if (!(own.isEmpty() || other.isEmpty() || own.equals(other)) || !leader.scan.hasShapeOf(scan)) {
      throw InputException.of(
          Refusal.GRIDS_DIFFER,
          scan.name(),
          "it cannot share the motion of %s, which has another grid, direction or number of volumes. Give two series of one run.",
          leader.scan.name());
    }
  }

  /** Corrects one volume into a new array, in a single resampling. */
  public float[] apply(int volume, float[] values) {
    Fit found = fit;
    UnaryOperator<float[]> linear =
        found == null
            ? placement::apply
            : image -> found.trajectory.correct(volume, image, !follows);
    return isPhase() ? Phase.move(values, scan.geometry(), linear) : linear.apply(values);
  }

  boolean isPhase() {
    return scan.kind() == ImageKind.PHASE && !scan.overrides().isLabels();
  }

  /** The gradients as the head felt them. Each vector keeps its length. */
  GradientTable gradients() {
    Fit found = fit;
    if (found == null) {
      return scan.gradients().turned(placement.pose::turnBack);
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
    return Optional.ofNullable(fit).map(found -> new MotionTable(found.poses, scan.geometry()));
  }
}
