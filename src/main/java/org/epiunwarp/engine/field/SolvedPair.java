package org.epiunwarp.engine.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Estimate;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.model.Coverage;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.engine.verdict.AxisTrial;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.engine.verdict.PairVerdict;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Refused;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Spelt;
import org.epiunwarp.settings.Settings;

/** Two opposite scans, with their own field. */
final class SolvedPair {
  final Layout layout;
  final Pair raw;
  final Estimate estimate;
  final Corrected corrected;
  final List<Remark> remarks = new ArrayList<>();

  SolvedPair(
      EncodedImage first,
      EncodedImage second,
      Settings settings,
      Progress progress,
      Consumer<Step> history) {
    layout = first.layout;
    progress.progress(0, "Preparing");
    raw = checked(first, second);
    if (layout.grid.along.cells < AxisTrial.SHORTEST_COLUMN) {
      throw new Refused(
          Refusal.BAD_IMAGE,
          "The images are %s, too short along %s to be phase-encoded along it. Choose another axis.",
          layout,
          Spelt.axis(layout.axis()));
    }
    estimate = Estimate.of(withoutClipped(first, second), settings, progress, history);
    if (!estimate.isFinite()) {
      throw new Refused(
          Refusal.SOLVER_FAILED,
          "The solver broke down, as it does when alpha or the smoothness is extreme beside rho. Use values nearer the defaults, or the solver gn.");
    }
    progress.progress(Estimate.SHARE_OF_WORK, "Resampling");
    corrected = new Corrected(raw, estimate.facts, estimate.displacement(raw.firstShare));
    progress.checkpoint();
    int missing =
        raw.coverage.gaps == null
            ? 0
            : MissingVoxels.faults(first.values, layout.size())
                + MissingVoxels.faults(second.values, layout.size());
    if (missing > 0) {
      remarks.add(
          FitCause.MISSING_VOXELS.say(
              "Voxels that are NaN or infinite were left out: %d in all. If they are many, convert the scans again.",
              missing));
    }
    remarks.addAll(PairVerdict.on(estimate, corrected, layout.axes(), progress::checkpoint));
  }

  /** The raw pair, with what was clipped as gaps. The corrected images keep those voxels. */
  private Pair withoutClipped(EncodedImage first, EncodedImage second) {
    ClippedVoxels one = new ClippedVoxels(first.values);
    ClippedVoxels other = new ClippedVoxels(second.values);
    double share = Math.max(one.share, other.share);
    if (share == 0) {
      return raw;
    }
    remarks.add(
        FitCause.CLIPPED.say(
            "%.0f%% of a scan's bright voxels are clipped at the top of its range. They were left out of the estimate, so the field is less sure where signal piles up. Scan with a lower receiver gain, or export again without a window.",
            Math.max(1, 100 * share)));
    return raw.covering(Coverage.WHOLE.withGaps(Pair.of(layout, one.marks(), other.marks(), 1)));
  }

  /** The two in the first one's layout, unless no field can be estimated from them. */
  static Pair checked(EncodedImage first, EncodedImage second) {
    float[] one = withSignal(first.values, "first");
    float[] other = withSignal(second.values, "second");
    if (Arrays.equals(one, other)) {
      throw new Refused(
          Refusal.NOT_A_PAIR,
          "The two images are identical. Give two scans with opposite phase encoding.");
    }
    double ratio = Math.abs(second.factor / first.factor);
    Pair pair = Pair.of(first.layout, one, other, ratio);
    if (one == first.values && other == second.values) {
      return pair;
    }
    return pair.covering(
        Coverage.WHOLE.withGaps(
            Pair.of(
                first.layout,
                MissingVoxels.marks(first.values),
                MissingVoxels.marks(second.values),
                ratio)));
  }

  private static float[] withSignal(float[] image, String which) {
    float[] values = Rows.finite(image);
    for (float value : values) {
      if (value != values[0]) {
        return values;
      }
    }
    Object constant = values[0] == 0 ? "zero" : values[0];
    throw new Refused(
        Refusal.BAD_IMAGE,
        "The %s image is empty: every voxel is %s. Give a scan that holds signal.",
        which,
        Rows.countMissing(image) == image.length ? "NaN or infinite" : constant);
  }

  /** The longer scan's displacement, as a multiple of the first's. */
  double longerShare() {
    return Math.max(1, -estimate.facts.secondFactor);
  }
}
