package org.epiunwarp.job.plan.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.PhaseEncoding;
import org.jspecify.annotations.Nullable;

/**
 * Corrects one field's series as {@code apply} does. It keeps the latest fit for the next series.
 */
final class SeriesWork {
  final FitGroups groups;

  private final PlannedField field;
  private final Supplier<Findings> results;
  private final Realigning realigning;
  private final Map<Candidate, SeriesCorrection> fitted = new LinkedHashMap<>();
  private @Nullable Findings stored;

  SeriesWork(PlannedField field, Supplier<Findings> results, Realigning realigning) {
    this.field = field;
    this.results = results;
    this.realigning = realigning;
    groups = new FitGroups(field);
  }

  /** The series that its result depends on, beside the field's scans. */
  List<Candidate> sourcesOf(Candidate series) {
    List<Candidate> sources = new ArrayList<>(Collections.singleton(series));
    if (realigning != Realigning.OFF) {
      sources.addAll(groups.fittedFor(series));
    } else if (!groups.leaderOf(series).equals(series)) {
      sources.add(groups.leaderOf(series));
    }
    return sources;
  }

  /** With its motion found, if that is asked for. */
  SeriesCorrection prepared(Candidate series, Progress listener) {
    Candidate leader = groups.leaderOf(series);
    if (realigning != Realigning.OFF && !leader.scan.showsAnatomy()) {
      SeriesCorrection alone = unwarping(series);
      alone.remarks.add(
          PlanCause.NOT_REALIGNED.say(
              "It was unwarped but not realigned: it is %s, and no magnitude image of its run was"
                  + " found to take the motion from. Add that image.",
              series.scan.kind().words));
      return alone;
    }
    if (!fitted.containsKey(leader)) {
      fit(
          realigning == Realigning.OFF
              ? Collections.singletonList(leader)
              : groups.fittedFor(series),
          listener);
    }
    SeriesCorrection leading = Objects.requireNonNull(fitted.get(leader));
    if (leader.equals(series)) {
      return leading;
    }
    SeriesCorrection following =
        leading.follower(
            findings(series), series.scan.with(leading.scan.overrides()), listener.part(1, 1));
    return toldOfPolarity(series, following);
  }

  private void fit(List<Candidate> together, Progress listener) {
    fitted.clear();
    SeriesCorrection[] corrections =
        together.stream().map(this::unwarping).toArray(SeriesCorrection[]::new);
    realigning.fit(listener, corrections);
    for (int n = 0; n < corrections.length; n++) {
      fitted.put(together.get(n), corrections[n]);
    }
  }

  private SeriesCorrection unwarping(Candidate scan) {
    // Such a field serves one run, whose distortion it is in any polarity.
    if (field.isByStructural()) {
      return unwarping(scan, Overrides.NONE.role(0));
    }
    if (field.isNone() || field.isMap()) {
      return unwarping(
          scan,
          scan.direction() == null
              ? Overrides.NONE
              : Overrides.NONE.direction(String.valueOf(scan.direction())));
    }
    return toldOfPolarity(
        scan, unwarping(scan, scan.direction() != null ? overrides(scan) : fittingPolarity(scan)));
  }

  private SeriesCorrection toldOfPolarity(Candidate scan, SeriesCorrection correction) {
    if (scan.direction() == null && !field.isNone() && !field.isMap() && !field.isByStructural()) {
      correction.remarks.add(
          PlanCause.POLARITY_FROM_IMAGES.say(
              "Neither its header nor its name gives its polarity. The one was taken that fits the field's combined image much better than the other."));
    }
    return correction;
  }

  /** Tries both, and takes the one that the check against the combined image points to. */
  private Overrides fittingPolarity(Candidate scan) {
    List<Overrides> fitting = new ArrayList<>();
    for (int polarity : new int[] {1, -1}) {
      Overrides overrides =
          field.first().polarity() == Candidate.Polarity.RELATIVE
              ? Overrides.NONE.role(polarity > 0 ? 0 : 1)
              : Overrides.NONE
                  .role(0)
                  .direction(new PhaseEncoding(scan.statedAxis(), polarity).toString());
      if (!unwarping(scan, overrides).fitsOppositePolarity()) {
        fitting.add(overrides);
      }
    }
    if (fitting.size() != 1) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          scan.name,
          "neither its header nor its name gives its polarity, and the images do not show it. Put AP, PA, LR or RL in the name of its NIfTI file, or give it with %s.",
          Option.PE);
    }
    return fitting.get(0);
  }

  private SeriesCorrection unwarping(Candidate scan, Overrides overrides) {
    return SeriesCorrection.of(findings(scan), scan.scan.with(overrides));
  }

  private Findings findings(Candidate scan) {
    if (field.isNone()) {
      return Findings.none(scan.geometry());
    }
    if (stored == null) {
      stored = results.get();
    }
    return stored;
  }

  private Overrides overrides(Candidate series) {
    if (series.polarity() == Candidate.Polarity.RELATIVE) {
      return Overrides.NONE.role(series.runsWith(field.first()) ? 0 : 1);
    }
    // Only of the field's own runs is it known how the head had moved.
    return Overrides.NONE
        .role(Math.max(0, field.scanOfRun(series)))
        .direction(String.valueOf(series.direction()));
  }
}
