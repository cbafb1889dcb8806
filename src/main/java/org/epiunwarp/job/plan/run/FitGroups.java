package org.epiunwarp.job.plan.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.job.plan.Choice;
import org.epiunwarp.job.plan.FoundScan;
import org.epiunwarp.job.plan.Likeness;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.Planner;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.scan.Reorientation;

/** Says which of a field's series share a motion, and which are fitted together. */
final class FitGroups {
  private final List<FoundScan> series;
  private final Map<FoundScan, FoundScan> partners = new HashMap<>();

  FitGroups(PlannedField field) {
    series = new ArrayList<>(field.targets.keySet());
    List<FoundScan> diffusion = new ArrayList<>(series);
    diffusion.removeIf(scan -> !leaderOf(scan).equals(scan) || !isDiffusion(scan));
    for (Choice<List<FoundScan>> pair :
        Planner.pairOff(Planner.opposites(diffusion, FitGroups::isOneProtocol))) {
      partners.put(pair.chosen.get(0), pair.chosen.get(1));
      partners.put(pair.chosen.get(1), pair.chosen.get(0));
    }
  }

  /** A series with a bad table fails by itself, and takes no other with it. */
  private static boolean isDiffusion(FoundScan scan) {
    try {
      return scan.bvec != null
          && GradientTable.read(scan.bval, scan.bvec, scan.series()).hasWeighted();
    } catch (InputException reportedInItsOwnStep) {
      return false;
    }
  }

  private static boolean isOneProtocol(FoundScan one, FoundScan other) {
    Reorientation match = Reorientation.find(one.geometry(), other.geometry());
    return match != null && match.isIdentity() && !new Likeness(one, other).contrastDiffers();
  }

  /** The magnitude of its run's first echo, in which the run's motion is found. */
  FoundScan leaderOf(FoundScan scan) {
    return series.stream()
        .filter(other -> other.sharesRun(scan) && other.showsAnatomy())
        .filter(other -> other.isReference() == scan.isReference())
        .filter(other -> SeriesCorrection.isLike(other.series(), scan.series()))
        .min(Comparator.comparingDouble(other -> other.protocol.echoTime))
        .orElse(scan);
  }

  /** Its leader and, for diffusion, the leader of the opposite direction; in the plan's order. */
  List<FoundScan> fittedFor(FoundScan scan) {
    FoundScan leader = leaderOf(scan);
    List<FoundScan> fitted = new ArrayList<>(series);
    fitted.removeIf(other -> !other.equals(leader) && !other.equals(partners.get(leader)));
    return fitted;
  }

  /** With those that need one fit next to each other, so that only one is held at a time. */
  List<FoundScan> inOrder() {
    List<FoundScan> ordered = new ArrayList<>(series);
    ordered.sort(Comparator.comparingInt(scan -> series.indexOf(fittedFor(scan).get(0))));
    return ordered;
  }
}
