package org.epiunwarp.job.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;

/** The structural scans that could give a field to runs that have no measured one. */
public final class Structurals {
  private final List<? extends Candidate> scans;
  private final boolean wanted;

  /**
   * Takes them with the best first.
   *
   * @param wanted whether to use them, and not only to offer them
   */
  public Structurals(List<? extends Candidate> scans, boolean wanted) {
    this.scans = scans;
    this.wanted = wanted;
  }

  /** Gives each run a field of its own, since nothing says that another had its shim. */
  public void serve(
      Plan plan, List<? extends Candidate> runs, BiFunction<Candidate, Integer, String> names) {
    for (Candidate run : wanted && !scans.isEmpty() ? runs : Collections.<Candidate>emptyList()) {
      List<Candidate> parts = new ArrayList<>(runs);
      // The parts of a scheme share a field, and so end in one position.
      parts.removeIf(
          part -> !part.sharesRun(run) && !(part.sharesScheme(run) && part.runsWith(run)));
      Optional<Candidate> clearest =
          parts.stream()
              .filter(Structurals::canBeFitted)
              .min(
                  Comparator.<Candidate, Boolean>comparing(part -> !part.isReference())
                      .thenComparingDouble(part -> part.protocol.echoTime));
      if (plan.fieldFor(run) == null && clearest.isPresent()) {
        PlannedField field =
            plan.field(
                Arrays.asList(clearest.get(), scans.get(0)),
                "inferred from a structural scan",
                names);
        parts.stream()
            .filter(Candidate::hasAxis)
            .forEach(part -> plan.assign(part, field, "it has no measured field"));
      }
    }
  }

  private static boolean canBeFitted(Candidate run) {
    return run.hasAxis() && run.scan.showsAnatomy() && !run.lacksUnweighted();
  }

  /** Adds to why a run has no field that it could be given one. */
  public Remark offeredWith(Remark why, Candidate run) {
    return wanted || scans.isEmpty() || !canBeFitted(run)
        ? why
        : why.andThen(
            "With %s, a field is inferred from %s.", Option.STRUCTURAL, scans.get(0).name);
  }
}
