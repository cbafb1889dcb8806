package org.epiunwarp.job.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.series.SeriesFit;
import org.epiunwarp.engine.series.Trajectory;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.text.PerfusionContext;
import org.epiunwarp.job.Memory;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Spelt;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.KeptSeries;
import org.epiunwarp.scan.Purpose;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.VolumeLabels;
import org.epiunwarp.storage.ImageNames;

/** What realigning found for one series, which its echoes and its phase share. */
final class Fit {
  /** Series are kept unpacked in one of so many parts of the spare heap. The fit needs the rest. */
  private static final int PARTS_OF_HEAP = 5;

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

  MotionTable table(Geometry grid) {
    return new MotionTable(poses, trajectory.unplaced(), grid);
  }

  /** A phase, or a part that may be negative, cannot be predicted as a magnitude is. */
  Fit sharedWith(SeriesCorrection other, Progress progress) {
    boolean replace = replacesSlices && other.scan.showsAnatomy();
    Fit shared =
        new Fit(
            trajectory.echo(other.scan.series()::forEach, replace, progress), relabelled, replace);
    shared.tellOfSlices(other.remarks);
    return shared;
  }

  /** Fits series on one grid together, and gives each its fit. */
  static void together(List<SeriesCorrection> series, boolean replace, Progress progress) {
    progress.progress(0, "Reading");
    long room = Memory.spare() / PARTS_OF_HEAP / series.size();
    for (SeriesCorrection one : series) {
      if (ImageNames.endsWith(one.scan.origin.image, ".gz") && one.scan.showsAnatomy()) {
        one.volumes = KeptSeries.within(room, one.volumes, progress);
      }
    }
    List<SeriesCorrection> fitting =
        series.stream().filter(one -> canBeFitted(one, progress)).collect(Collectors.toList());
    if (fitting.isEmpty()) {
      return;
    }
    int sliceAxis = fitting.get(0).scan.sliceAxis();
    List<Trajectory> found = new ArrayList<>();
    for (SeriesCorrection one : fitting) {
      VolumeLabels labels = one.scan.labels(progress);
      found.add(trajectory(one, labels, sliceAxis));
    }
    SeriesCorrection first = fitting.get(0);
    SeriesFit.run(
        found,
        first.reference != null ? first.reference : first.placement.reference(sliceAxis),
        replace,
        progress);
    for (int n = 0; n < found.size(); n++) {
      SeriesCorrection one = fitting.get(n);
      VolumeLabels labels = one.scan.labels(progress);
      Fit fit = new Fit(found.get(n), labels.relabelled(), replace);
      fit.tellOfVolumes(derived(one.scan, labels), one.remarks);

      fit.tellOfMotion(one.scan.geometry(), one.remarks);
      one.fit = fit;
    }
  }

  private static Trajectory trajectory(
      SeriesCorrection series, VolumeLabels labels, int sliceAxis) {
    Scan scan = series.scan;
    double[][] directions = scan.gradients().directions();
    Trajectory trajectory =
        new Trajectory(
            series.volumes::forEach,
            series.placement.resampler(series.placement.encoding.factor),
            sliceAxis,
            labels.bValues(),
            directions == null ? new double[scan.volumes()][3] : directions,
            derived(scan, labels));
    List<String> types = perfusionTypes(scan);
    if (!types.isEmpty()) {
      trajectory.sortInto(types.stream().mapToInt(types::indexOf).toArray());
    } else if (scan.purpose() == Purpose.PERFUSION) {
      // A label is all but a control to the eye, so here no volume may stand in for another.
      trajectory.sortInto(IntStream.range(0, scan.volumes()).toArray());
    }
    return trajectory;
  }

  private static List<String> perfusionTypes(Scan scan) {
    Path context = scan.origin.isFile() ? PerfusionContext.beside(scan.origin.image) : null;
    return context == null
        ? Collections.emptyList()
        : PerfusionContext.read(context, scan.volumes());
  }

  private static BitSet derived(Scan scan, VolumeLabels labels) {
    BitSet derived = labels.of(VolumeLabels.Kind.DERIVED);
    List<String> types = perfusionTypes(scan);
    IntStream.range(0, types.size())
        .filter(v -> PerfusionContext.isDerived(types.get(v)))
        .forEach(derived::set);
    return derived;
  }

  private static boolean canBeFitted(SeriesCorrection series, Progress progress) {
    Scan scan = series.scan;
    if (!scan.showsAnatomy()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          scan.name(),
          "it is %s, in which no motion can be found. Leave out %s.",
          scan.nature(),
          Option.REALIGN);
    }
    boolean known =
        !perfusionTypes(scan).isEmpty() || scan.labels(series.volumes, progress).hasScheme();
    if (!known && !series.hasField()) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          scan.name(),
          "it looks diffusion-weighted, and cannot be realigned without its b-values and directions. Put its .bval and .bvec beside it, with the image's name.");
    }
    if (!known) {
      series.remarks.add(
          CorrectionCause.NO_GRADIENT_TABLE.say(
              "The series was unwarped but not realigned: it looks diffusion-weighted, and has no table of b-values and directions. Put its .bval and .bvec beside it, with the image's name. If it is fMRI or perfusion, put bold or asl in its name."));
    }
    return known;
  }

  private void tellOfVolumes(BitSet derived, Remarks remarks) {
    if (!relabelled.isEmpty()) {
      remarks.add(
          CorrectionCause.LISTED_AS_WEIGHTED.say(
              "Listed with a high b-value and no direction, but as bright as an unweighted image: %s. The new table says b = 0 there.",
              Spelt.volumes(relabelled)));
    }
    if (!derived.isEmpty()) {
      remarks.add(
          CorrectionCause.LEFT_OUT_OF_FIT.say(
              "Taken for a trace image or a derived map, and so corrected but left out of the fit: %s.",
              Spelt.volumes(derived)));
    }
  }

  private void tellOfMotion(Geometry grid, Remarks remarks) {
    DoubleSummaryStatistics steps = table(grid).displacement();
    if (steps.getCount() > 0) {
      remarks.add(
          CorrectionCause.REALIGNED.say(
              "The series was realigned. Its framewise displacement was %.2f mm on average, and %.2f mm at most.",
              steps.getAverage(), steps.getMax()));
    }
    tellOfSlices(remarks);
    remarks.addAll(trajectory.remarks.all());
  }

  /** By volume: the lost slices that were replaced, or else those that were left. */
  List<int[]> slices(boolean replaced) {
    BitSet repaired = trajectory.repaired();
    return IntStream.range(0, lostSlices.size())
        .mapToObj(v -> repaired.get(v) == replaced ? lostSlices.get(v) : new int[0])
        .collect(Collectors.toList());
  }

  /** Where slices are replaced, the verdict tells of those that could not be. */
  private void tellOfSlices(Remarks remarks) {
    List<int[]> told = slices(replacesSlices);
    int lost = told.stream().mapToInt(slices -> slices.length).sum();
    long volumes = told.stream().filter(slices -> slices.length > 0).count();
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
  }
}
