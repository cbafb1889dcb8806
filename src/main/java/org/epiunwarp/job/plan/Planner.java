package org.epiunwarp.job.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Chooses among candidates by echo time, shim, grid and time. Where the headers do not tell them
 * apart, the earlier in the list wins, so a caller puts them in the order of its own preference.
 */
public final class Planner {
  private Planner() {}

  /** Every opposite pair among some scans that a rule allows, each with the earlier scan first. */
  public static List<List<Candidate>> opposites(
      List<? extends Candidate> scans, BiPredicate<Candidate, Candidate> allowed) {
    List<List<Candidate>> pairs = new ArrayList<>();
    for (int i = 0; i < scans.size(); i++) {
      Candidate first = scans.get(i);
      for (Candidate second : scans.subList(i + 1, scans.size())) {
        if (first.opposes(second)
            && first.scan.showsAnatomy()
            && second.scan.showsAnatomy()
            && allowed.test(first, second)) {
          pairs.add(Arrays.asList(first, second));
        }
      }
    }
    return pairs;
  }

  /** The best pairs first, until no run is left that is in none. */
  public static List<Choice<List<Candidate>>> pairOff(List<List<Candidate>> candidates) {
    Map<List<Candidate>, Likeness> left = new LinkedHashMap<>();
    candidates.forEach(pair -> left.put(pair, new Likeness(pair.get(0), pair.get(1))));
    List<Choice<List<Candidate>>> pairs = new ArrayList<>();
    while (!left.isEmpty()) {
      Map.Entry<List<Candidate>, Likeness> best =
          Collections.min(left.entrySet(), Map.Entry.comparingByValue(Likeness.AS_PAIR));
      List<Candidate> pair = best.getKey();
      String evidence = best.getValue().asPair();
      left.remove(pair);
      Map<List<Candidate>, Likeness> rivals = new LinkedHashMap<>(left);
      rivals.keySet().removeIf(other -> other.stream().noneMatch(scan -> holdsRun(pair, scan)));
      left.keySet().removeAll(rivals.keySet());
      if (!rivals.isEmpty()) {
        Map.Entry<List<Candidate>, Likeness> next =
            Collections.min(rivals.entrySet(), Map.Entry.comparingByValue(Likeness.AS_PAIR));
        evidence += passedOver(next.getKey(), next.getValue().asPair(), evidence);
      }
      pairs.add(new Choice<>(pair, evidence));
    }
    return pairs;
  }

  private static boolean holdsRun(List<Candidate> scans, Candidate scan) {
    return scans.stream().anyMatch(scan::sharesRun);
  }

  /** Joins the pairs that see one field along different axes. */
  public static List<Choice<List<Candidate>>> joinAxes(List<Choice<List<Candidate>>> pairs) {
    List<Choice<List<Candidate>>> joined = new ArrayList<>();
    List<Choice<List<Candidate>>> left = new ArrayList<>(pairs);
    while (!left.isEmpty()) {
      Choice<List<Candidate>> pair = left.remove(0);
      Candidate first = pair.chosen.get(0);
      Optional<Choice<List<Candidate>>> across =
          left.stream()
              .filter(
                  other -> other.chosen.stream().allMatch(scan -> addsAnAxis(pair.chosen, scan)))
              .min(
                  Comparator.comparing(
                      other -> new Likeness(first, other.chosen.get(0)), Likeness.AS_PAIR));
      across.ifPresent(left::remove);
      joined.add(across.isPresent() ? together(pair.chosen, across.get().chosen) : pair);
    }
    return joined;
  }

  private static boolean addsAnAxis(List<Candidate> pair, Candidate scan) {
    return pair.stream()
        .allMatch(
            member ->
                member.crosses(scan)
                    && member.sharesGrid(scan)
                    && member.hasSignedReadout()
                    && scan.hasSignedReadout()
                    && new Likeness(member, scan).isUncontradicted());
  }

  private static Choice<List<Candidate>> together(List<Candidate> one, List<Candidate> other) {
    List<Candidate> scans = new ArrayList<>(one);
    scans.addAll(
        one.get(0).protocol.minutesUntil(other.get(0).protocol) < 0 ? 0 : scans.size(), other);
    return new Choice<>(
        scans,
        "two pairs along different axes: " + new Likeness(one.get(0), other.get(0)).asPair());
  }

  /**
   * The candidate whose field is most likely a series' own.
   *
   * @param scansOf gives the scans that a candidate's field would come from
   */
  public static <T> Choice<T> fieldFor(
      Candidate series, List<T> candidates, Function<T, List<? extends Candidate>> scansOf) {
    Function<T, Likeness> likeness =
        candidate ->
            Collections.min(
                scansOf.apply(candidate).stream()
                    .map(scan -> new Likeness(series, scan))
                    .collect(Collectors.toList()),
                Likeness.AS_FIELD);
    List<T> ranked = new ArrayList<>(candidates);
    ranked.sort(Comparator.comparing(likeness, Likeness.AS_FIELD));
    String evidence = likeness.apply(ranked.get(0)).asField();
    if (ranked.size() > 1) {
      T next = ranked.get(1);
      evidence += passedOver(scansOf.apply(next), likeness.apply(next).asField(), evidence);
    }
    return new Choice<>(ranked.get(0), evidence);
  }

  /**
   * A pair shows the distortion itself, and a map only with the right readout time and polarity. So
   * a map wins only where its shim is more surely the series' own.
   */
  public static boolean prefersPair(
      Candidate series,
      List<? extends List<? extends Candidate>> pairs,
      List<? extends List<? extends Candidate>> maps) {
    return !pairs.isEmpty() && shimEvidence(series, pairs) >= shimEvidence(series, maps);
  }

  /**
   * The best of any scan: −1 for another shim, and 1 for the series' own or for a pair's scan on
   * its grid.
   */
  private static int shimEvidence(
      Candidate series, List<? extends List<? extends Candidate>> sources) {
    return sources.stream()
        .flatMap(List::stream)
        .mapToInt(
            scan -> {
              Likeness likeness = new Likeness(series, scan);
              return likeness.shimDiffers()
                  ? -1
                  : likeness.sameShim() || (!scan.isOfMap() && series.sharesGrid(scan)) ? 1 : 0;
            })
        .max()
        .orElse(-1);
  }

  private static String passedOver(List<? extends Candidate> scans, String its, String chosen) {
    String names =
        scans.stream()
            .map(scan -> scan.name.substring(scan.name.lastIndexOf('/') + 1))
            .collect(Collectors.joining(" + "));
    return its.equals(chosen)
        ? "; the headers say no less for " + names
        : "; preferred to " + names + ": " + its;
  }
}
