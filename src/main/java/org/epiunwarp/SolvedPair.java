package org.epiunwarp;

import java.util.List;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Estimate;
import org.epiunwarp.engine.estimate.Progress;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.verdict.PairVerdict;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.settings.Settings;

/** Two scans along one axis, with their own field. */
final class SolvedPair {
  final Layout layout;
  final Pair raw;
  final Estimate estimate;
  final Corrected corrected;
  final List<Remark> remarks;

  SolvedPair(
      CheckedPair input, Layout layout, double readoutRatio, Settings settings, Progress progress) {
    this.layout = layout;
    raw = input.in(layout, readoutRatio);
    estimate = Estimate.of(raw, settings, progress);
    if (!estimate.isFinite()) {
      throw new InputException(
          Refusal.SOLVER_FAILED.say(
              "The solver broke down, as it does when alpha or the smoothness is extreme beside rho. Use values nearer the defaults, or the solver gn."));
    }
    progress.stage(Estimate.SHARE_OF_WORK, "Resampling");
    corrected = new Corrected(raw, estimate.facts, estimate.displacement(raw.firstShare));
    progress.checkpoint();
    remarks = input.warnings();
    remarks.addAll(PairVerdict.on(estimate, corrected, layout.axes(), progress));
  }

  /** The longer scan's displacement, as a multiple of the first's. */
  double longerShare() {
    return Math.max(1, -estimate.facts.secondFactor);
  }
}
