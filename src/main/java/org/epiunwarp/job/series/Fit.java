package org.epiunwarp.job.series;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.series.SeriesFit;
import org.epiunwarp.engine.series.Trajectory;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.VolumeLabels;

/** What realigning found for one series, which its echoes and its phase share. */
final class Fit {
  final Trajectory trajectory;
  final List<RigidMotion> poses;

  /** The slices that each volume lost. */
  final List<int[]> lostSlices;

  /** The volumes that are listed with a weighting that they do not have. */
  final BitSet relabelled;

  final boolean replacesSlices;

  private Fit(Trajectory trajectory, BitSet relabelled, boolean replacesSlices) {
    this.trajectory = trajectory;
    this.relabelled = relabelled;
    this.replacesSlices = replacesSlices;
    poses = trajectory.poses();
    lostSlices = trajectory.lostSlices();
  }

  /** Fits series on one grid together, and gives each its fit. */
  static void together(List<SeriesCorrection> series, boolean replace, Progress progress) {
    progress.progress(0, "Reading");
    List<SeriesCorrection> fitting =
        series.stream().filter(one -> canBeFitted(one, progress)).collect(Collectors.toList());
    if (fitting.isEmpty()) {
      return;
    }
    int sliceAxis = fitting.get(0).scan.sliceAxis();
    List<Trajectory> found = new ArrayList<>();
    for (SeriesCorrection one : fitting) {
      VolumeLabels labels = one.scan.labels(progress);
      double[][] directions = one.scan.gradients().directions();
      found.add(
          new Trajectory(
              one.scan.series()::forEach,
              one.placement.resampler(1),
              sliceAxis,
              labels.bValues(),
              directions == null ? new double[one.scan.volumes()][3] : directions,
              labels.of(VolumeLabels.Kind.DERIVED)));
    }
    SeriesFit.run(found, fitting.get(0).placement.anatomy(), replace, progress);
    for (int n = 0; n < found.size(); n++) {
      SeriesCorrection one = fitting.get(n);
      VolumeLabels labels = one.scan.labels(progress);
      Fit fit = new Fit(found.get(n), labels.relabelled(), replace);
      fit.tellOfVolumes(labels.of(VolumeLabels.Kind.DERIVED), one.remarks);
      fit.tellOfMotion(one.scan.geometry(), one.remarks);
      one.fit = fit;
    }
  }

  private static boolean canBeFitted(SeriesCorrection series, Progress progress) {
    Scan scan = series.scan;
    if (!scan.showsAnatomy()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          scan.name(),
          "it is %s, in which no motion can be found. Leave out %s.",
          scan.overrides().isLabels() ? "a mask or labels" : scan.kind().words,
          Option.REALIGN);
    }
    boolean known = scan.labels(progress).hasScheme();
    if (!known) {
      series.remarks.add(
          CorrectionCause.NO_GRADIENT_TABLE.say(
              "The series was unwarped but not realigned: it looks diffusion-weighted, and has no table of b-values and directions. Put its .bval and .bvec beside it, with the image's name."));
    }
    return known;
  }

  private void tellOfVolumes(BitSet derived, Remarks remarks) {
    if (!relabelled.isEmpty()) {
      remarks.add(
          CorrectionCause.LISTED_AS_WEIGHTED.say(
              "Listed with a high b-value and no direction, but as bright as an unweighted image: %s (counted from 0). The new table says b = 0 there.",
              Numbers.ranges("volume", relabelled)));
    }
    if (!derived.isEmpty()) {
      remarks.add(
          CorrectionCause.LEFT_OUT_OF_FIT.say(
              "Taken for a trace image or a derived map, and so corrected but left out of the fit: %s (counted from 0).",
              Numbers.ranges("volume", derived)));
    }
  }

  private void tellOfMotion(Geometry grid, Remarks remarks) {
    DoubleSummaryStatistics steps = new MotionTable(poses, grid).displacement();
    if (steps.getCount() > 0) {
      remarks.add(
          CorrectionCause.REALIGNED.say(
              "The series was realigned. Its framewise displacement was %.2f mm on average, and %.2f mm at most.",
              steps.getAverage(), steps.getMax()));
    }
    int lost = lostSlices.stream().mapToInt(slices -> slices.length).sum();
    long volumes = lostSlices.stream().filter(slices -> slices.length > 0).count();
    String found = Numbers.count(lost, "slice") + " in " + Numbers.count(volumes, "volume");
    if (lost > 0 && replacesSlices) {
      remarks.add(
          CorrectionCause.SLICES_REPLACED.say(
              "%s had lost signal. A prediction from the other volumes stands in their place, and the sidecar lists them; %s leaves them as they were.",
              found, Option.KEEP_SLICES));
    } else if (lost > 0) {
      remarks.add(
          CorrectionCause.SLICES_KEPT.say(
              "%s had lost signal. They were left as they were, and the sidecar lists them.",
              found));
    }
    remarks.addAll(trajectory.remarks.all());
  }
}
