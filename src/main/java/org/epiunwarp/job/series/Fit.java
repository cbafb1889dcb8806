package org.epiunwarp.job.series;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.epiunwarp.EpiSeries;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.Realigner;
import org.epiunwarp.Realignment;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Volumes;

/** What realigning found for one series, which its echoes and its phase share. */
final class Fit {
  final Survey survey;
  final List<HeadMotion> poses = new ArrayList<>();

  /** The slices that each volume lost. */
  final List<int[]> lostSlices = new ArrayList<>();

  final boolean replacesSlices;

  private final Realignment realignment;
  private final Geometry grid;

  private Fit(Realignment realignment, Survey survey, Geometry grid, boolean replacesSlices) {
    this.realignment = realignment;
    this.survey = survey;
    this.grid = grid;
    this.replacesSlices = replacesSlices;
    for (int volume = 0; volume < realignment.volumes(); volume++) {
      poses.add(realignment.motion(volume));
      lostSlices.add(realignment.lostSlices(volume));
    }
  }

  /** Fits one series, or two on one grid together, and tells each what was found. */
  static List<Fit> of(
      List<SeriesCorrection> series,
      List<Survey> surveys,
      Realigning how,
      ProgressListener listener) {
    SeriesCorrection first = series.get(0);
    Geometry grid = first.raw.series.geometry();
    boolean weighted = surveys.stream().anyMatch(Survey::hasWeighted);
    List<Realignment> found;
    try (Passes passes = new Passes()) {
      EpiSeries[] inputs = new EpiSeries[series.size()];
      for (int n = 0; n < inputs.length; n++) {
        Survey survey = surveys.get(n);
        EpiSeries input =
            EpiSeries.of(passes.over(series.get(n).raw.series), series.get(n).unwarping.warp())
                .leaveOut(survey.leftOut.stream().toArray());
        inputs[n] = weighted ? input.gradients(survey.bValues, survey.directions) : input;
      }
      Realigner realigner =
          Realigner.of(inputs)
              .voxelSize(grid.spacing())
              .sliceAxis(first.raw.sliceAxis())
              .replaceLostSlices(how == Realigning.ON)
              .listener(listener);
      float[] anatomy = first.unwarping.anatomy();
      found =
          (anatomy == null ? realigner : realigner.reference(Volumes.image(anatomy, grid))).run();
    }
    List<Fit> fits = new ArrayList<>();
    for (int n = 0; n < found.size(); n++) {
      Fit fit = new Fit(found.get(n), surveys.get(n), grid, how == Realigning.ON);
      fit.tell(series.get(n).remarks);
      fits.add(fit);
    }
    return fits;
  }

  private void tell(Remarks remarks) {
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
    remarks.addAll(realignment.remarks());
  }

  /** The single resampling. Another echo or part of the run has no slice replaced. */
  float[] apply(int volume, float[] values, boolean otherEcho) {
    return Volumes.values(
        otherEcho
            ? realignment.applyToOtherEcho(volume, Volumes.image(values, grid))
            : realignment.apply(volume, Volumes.image(values, grid)));
  }
}
