package org.epiunwarp.job.bids.raw;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Choice;
import org.epiunwarp.job.plan.Planner;

/**
 * Images that belong together as the source of one field: a pair or more, half of a pair, or a map.
 */
final class FieldGroup {
  /** Their {@code B0FieldIdentifier}, or the empty text. */
  final String identifier;

  final List<BidsImage> images;

  /** Those to estimate from, or none if no two are opposite. */
  final List<Candidate> scans;

  final String reason;

  /** Chooses among the images. */
  FieldGroup(String identifier, List<BidsImage> images, String rule) {
    this.identifier = identifier;
    this.images = images;
    List<Choice<List<Candidate>>> found =
        Planner.joinAxes(Planner.pairOff(Planner.opposites(images, (one, other) -> true)));
    scans =
        isMap()
            ? new ArrayList<>(images)
            : found.isEmpty() ? Collections.emptyList() : found.get(0).chosen;
    reason = found.isEmpty() ? rule : found.get(0).reason(rule);
  }

  FieldGroup(Choice<List<Candidate>> choice, String rule) {
    identifier = "";
    scans = choice.chosen;
    images = scans.stream().map(BidsImage::of).collect(Collectors.toList());
    reason = choice.reason(rule);
  }

  boolean isMap() {
    return images.get(0).isOfMap();
  }

  boolean isWhole() {
    return !scans.isEmpty();
  }

  String session() {
    return images.get(0).session();
  }

  @Override
  public String toString() {
    return images.stream().map(BidsImage::toString).collect(Collectors.joining(", "));
  }
}
