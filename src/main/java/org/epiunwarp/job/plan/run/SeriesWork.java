package org.epiunwarp.job.plan.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.apply.ApplyCause;
import org.epiunwarp.job.apply.KnownField;
import org.epiunwarp.job.apply.Role;
import org.epiunwarp.job.apply.SeriesFacts;
import org.epiunwarp.job.plan.FoundScan;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.RawSeries;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.ImageNames;

/**
 * Corrects one field's series as {@code apply} does. It keeps the latest fit for the next series.
 */
final class SeriesWork {
  final FitGroups groups;

  private final PlannedField field;
  private final Path results;
  private final Realigning realigning;
  private final Map<FoundScan, SeriesCorrection> fitted = new LinkedHashMap<>();

  SeriesWork(PlannedField field, Path results, Realigning realigning) {
    this.field = field;
    this.results = results;
    this.realigning = realigning;
    groups = new FitGroups(field);
  }

  /** The series that its result depends on, beside the field's scans. */
  List<FoundScan> sourcesOf(FoundScan series) {
    List<FoundScan> sources = new ArrayList<>(Collections.singleton(series));
    if (realigning != Realigning.OFF) {
      sources.addAll(groups.fittedFor(series));
    }
    return sources;
  }

  /** Writes the image and its companions. */
  SeriesCorrection save(FoundScan series, Path image, ProgressListener listener) {
    double share = realigning.shareOfFit();
    SeriesCorrection correction = prepared(series, new ProgressSpan(listener, 0, share));
    correction.save(image, new ProgressSpan(listener, share, 1));
    return correction;
  }

  private SeriesCorrection prepared(FoundScan series, ProgressListener listener) {
    FoundScan leader = groups.leaderOf(series);
    if (realigning == Realigning.OFF) {
      return unwarping(series);
    }
    if (!leader.showsAnatomy()) {
      SeriesCorrection alone = unwarping(series);
      alone.remarks.add(
          PlanCause.NOT_REALIGNED.say(
              "It was unwarped but not realigned: it is %s, and no magnitude image of its run was"
                  + " found to take the motion from. Add that image.",
              series.kind.words));
      return alone;
    }
    if (!fitted.containsKey(leader)) {
      fit(groups.fittedFor(series), listener);
    }
    SeriesCorrection leading = Objects.requireNonNull(fitted.get(leader));
    if (leader.equals(series)) {
      return leading;
    }
    SeriesCorrection following = unwarping(series);
    following.follow(leading);
    return following;
  }

  private void fit(List<FoundScan> together, ProgressListener listener) {
    fitted.clear();
    SeriesCorrection[] corrections =
        together.stream().map(this::unwarping).toArray(SeriesCorrection[]::new);
    SeriesCorrection.realign(realigning, listener, corrections);
    for (int n = 0; n < corrections.length; n++) {
      fitted.put(together.get(n), corrections[n]);
    }
  }

  private SeriesCorrection unwarping(FoundScan scan) {
    if (scan.direction() != null) {
      return unwarping(scan, facts(scan));
    }
    SeriesCorrection correction = unwarping(scan, fittingPolarity(groups.leaderOf(scan)));
    correction.remarks.add(
        PlanCause.POLARITY_FROM_IMAGES.say(
            "Neither its header nor its name gives its polarity. The one was taken that fits the"
                + " field's combined image much better than the other."));
    return correction;
  }

  /** Tries both, and takes the one that the check against the combined image points to. */
  private SeriesFacts fittingPolarity(FoundScan scan) {
    List<SeriesFacts> fitting = new ArrayList<>();
    for (int polarity : new int[] {1, -1}) {
      SeriesFacts facts =
          field.first().polarity() == FoundScan.Polarity.RELATIVE
              ? new SeriesFacts().as(polarity > 0 ? Role.FIRST : Role.SECOND)
              : new SeriesFacts()
                  .as(Role.FIRST)
                  .phaseEncoding(new PhaseEncoding(scan.statedAxis(), polarity).toString());
      if (!unwarping(scan, facts).remarks.has(ApplyCause.OPPOSITE_POLARITY)) {
        fitting.add(facts);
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

  private SeriesCorrection unwarping(FoundScan scan, SeriesFacts facts) {
    Series series = scan.series();
    RawSeries raw =
        new RawSeries(
            series,
            scan.sidecar,
            GradientTable.read(scan.bval, scan.bvec, series),
            ImageNames.stem(scan.file));
    return KnownField.read(results).correction(raw, facts);
  }

  private SeriesFacts facts(FoundScan series) {
    if (series.polarity() == FoundScan.Polarity.RELATIVE) {
      return new SeriesFacts().as(series.runsWith(field.first()) ? Role.FIRST : Role.SECOND);
    }
    // Only of the field's own runs is it known how the head had moved.
    return new SeriesFacts()
        .as(Role.of(Math.max(0, field.scanOfRun(series))))
        .phaseEncoding(String.valueOf(series.direction()));
  }
}
