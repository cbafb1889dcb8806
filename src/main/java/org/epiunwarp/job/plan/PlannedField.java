package org.epiunwarp.job.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.epiunwarp.job.source.reversed.PairCause;
import org.epiunwarp.remark.Remark;

/** The scans to estimate a field from, and the series that it will correct. */
public final class PlannedField {
  /** The start of its files' names, such as {@code sub-01_ses-1_acq-dwi}. */
  public final String name;

  /**
   * An opposite pair and then any scans along other axes, a map's images, or a run and a structural
   * scan. The field lies on the first's grid.
   */
  public final List<Candidate> scans;

  /** Why they belong together. */
  public final String reason;

  /** Each series, with why this field is meant for it. */
  public final Map<Candidate, String> targets = new LinkedHashMap<>();

  /** The other pair's scans, if this is what is left of a field of two. */
  public final List<Candidate> partedFrom = new ArrayList<>();

  final BiFunction<Candidate, Integer, String> names;

  PlannedField(
      String name,
      List<Candidate> scans,
      String reason,
      BiFunction<Candidate, Integer, String> names) {
    this.names = names;
    this.name = name;
    this.scans = Collections.unmodifiableList(new ArrayList<>(scans));
    this.reason = reason;
  }

  /** What {@link Plan#part} makes of its first pair, without the series. It keeps the name. */
  public PlannedField firstPairAlone() {
    return pairAlone(0, name);
  }

  PlannedField pairAlone(int start, String newName) {
    String why =
        "opposite directions, apart from a pair along another axis that gave another field";
    PlannedField alone = new PlannedField(newName, scans.subList(start, start + 2), why, names);
    alone.partedFrom.addAll(scans);
    alone.partedFrom.removeAll(alone.scans);
    return alone;
  }

  public boolean isMap() {
    return !isNone() && first().isOfMap();
  }

  public boolean isByStructural() {
    return scans.stream().anyMatch(Candidate::isStructural);
  }

  public boolean isNone() {
    return scans.isEmpty();
  }

  /** For the sidecar of one of its series. */
  public String whatWasDone() {
    return isNone()
        ? "Realigned, and not corrected for distortion."
        : "Corrected for distortion with the field "
            + name
            + (isByStructural() ? ", which was inferred from a structural scan." : ".");
  }

  public Candidate first() {
    return scans.get(0);
  }

  public Candidate second() {
    return scans.get(1);
  }

  /** Which of the scans is of a series' run, and so shows the head where it then lay; or -1. */
  public int scanOfRun(Candidate series) {
    return IntStream.range(0, scans.size())
        .filter(scan -> scans.get(scan).sharesRun(series))
        .findFirst()
        .orElse(-1);
  }

  /** What the headers leave in doubt about the field. */
  public List<Remark> warnings() {
    List<Remark> warnings = new ArrayList<>();
    scans.forEach(scan -> warnings.addAll(scan.scan.origin.remarks()));
    if (!isNone() && scans.stream().allMatch(scan -> scan.polarity() == Candidate.Polarity.NAME)) {
      warnings.add(
          PlanCause.POLARITY_FROM_NAME.say(
              "No header gives a polarity, so the sign of the field in Hz rests on the names. The pair's own images do not depend on it."));
    }
    return warnings;
  }

  /** What the headers leave in doubt about a series that it corrects. */
  public List<Remark> warningsFor(Candidate series) {
    List<Remark> warnings = new ArrayList<>();
    if (!scans.contains(series)) {
      series.scan.origin.remarks().forEach(remark -> warnings.add(remark.withoutSubject()));
    }
    if (isNone() || scanOfRun(series) >= 0) {
      return warnings;
    }
    if (series.polarity() != Candidate.Polarity.HEADER) {
      warnings.add(
          PlanCause.POLARITY_FROM_NAME.say(
              "Its header gives no polarity, so that was taken from its name. If the name is wrong,"
                  + " the distortion is doubled: compare it with the field's report."));
    }
    if (!isByStructural()
        && scans.stream()
            .allMatch(scan -> new Likeness(series, scan).gradientCorrectionDiffers())) {
      warnings.add(
          PairCause.GRADIENT_CORRECTION_DIFFERS.say(
              "It differs from the field %s in NonlinearGradientCorrection, so far from the magnet's middle the field lies in the wrong place. Export both with that correction, or both without.",
              name));
    }
    if (scans.stream().allMatch(scan -> new Likeness(series, scan).shimDiffers())) {
      warnings.add(
          PlanCause.FIELD_OF_OTHER_SHIM.say(
              "It was taken with another shim than the field %s, so a smooth part of its distortion"
                  + " is left. Only a reversed scan with its own shim measures that.",
              name));
    }
    return warnings;
  }
}
