package org.epiunwarp.job.plan.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Likeness;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.Planner;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Scan;

/** Says which of a field's series share a motion, and which are fitted together. */
final class FitGroups {
  private final List<Candidate> series;

  /** For each diffusion series, the set of those that it is fitted with. */
  private final Map<Candidate, Set<Candidate>> together = new HashMap<>();

  FitGroups(PlannedField field) {
    series = new ArrayList<>(field.targets.keySet());
    List<Candidate> diffusion = new ArrayList<>(series);
    diffusion.removeIf(scan -> !leaderOf(scan).equals(scan) || !isDiffusion(scan));
    diffusion.forEach(scan -> together.put(scan, Collections.singleton(scan)));
    for (Candidate one : diffusion) {
      // Without a field, only series of one direction are distorted alike.
      diffusion.stream()
          .filter(
              other ->
                  one.sharesScheme(other)
                      && (one.runsWith(other) || (one.opposes(other) && !field.isNone())))
          .forEach(other -> join(one, other));
    }
    if (!field.isNone()) {
      Planner.pairOff(Planner.opposites(diffusion, FitGroups::isOneProtocol))
          .forEach(pair -> join(pair.chosen.get(0), pair.chosen.get(1)));
    }
  }

  private void join(Candidate one, Candidate other) {
    Set<Candidate> both = new HashSet<>(together.get(one));
    both.addAll(together.get(other));
    both.forEach(scan -> together.put(scan, both));
  }

  /** A series with a bad table fails by itself, and takes no other with it. */
  private static boolean isDiffusion(Candidate series) {
    GradientTable table = Scan.unlessBroken(series.scan::gradients);
    return table != null && table.directions() != null && table.hasWeighted();
  }

  private static boolean isOneProtocol(Candidate one, Candidate other) {
    return one.geometry().isSameAs(other.geometry()) && !new Likeness(one, other).contrastDiffers();
  }

  /** The magnitude of its run's first echo, in which the run's motion is found. */
  Candidate leaderOf(Candidate scan) {
    return series.stream()
        .filter(other -> other.sharesRun(scan) && other.scan.showsAnatomy())
        .filter(other -> other.isReference() == scan.isReference())
        .filter(other -> other.scan.hasShapeOf(scan.scan))
        .min(Comparator.comparingDouble(other -> other.protocol.echoTime))
        .orElse(scan);
  }

  /**
   * Its leader and, for diffusion, the other parts of its scheme and the opposite direction; in the
   * plan's order.
   */
  List<Candidate> fittedFor(Candidate scan) {
    Candidate leader = leaderOf(scan);
    List<Candidate> fitted = new ArrayList<>(series);
    fitted.removeIf(
        other -> !together.getOrDefault(leader, Collections.singleton(leader)).contains(other));
    return fitted;
  }

  /** With those that need one fit next to each other, so that only one is held at a time. */
  List<Candidate> inOrder() {
    List<Candidate> ordered = new ArrayList<>(series);
    ordered.sort(Comparator.comparingInt(scan -> series.indexOf(fittedFor(scan).get(0))));
    return ordered;
  }
}
