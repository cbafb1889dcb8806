package org.epiunwarp.job.bids;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Images that belong together as the source of one field: a pair, or one half of a pair. */
final class FieldSource {
  /** Their {@code B0FieldIdentifier}, or the empty text. */
  final String identifier;

  final List<BidsImage> images;
  final String reason;

  FieldSource(String identifier, List<BidsImage> images, String reason) {
    this.identifier = identifier;
    this.images = images;
    this.reason = reason;
  }

  /** The first two of opposite direction, on one grid if there are such; otherwise none. */
  List<BidsImage> pair() {
    List<BidsImage> found = Collections.emptyList();
    for (BidsImage first : images) {
      for (BidsImage second : images) {
        if (first.opposes(second) && first.sharesGrid(second)) {
          return Arrays.asList(first, second);
        }
        if (first.opposes(second) && found.isEmpty()) {
          found = Arrays.asList(first, second);
        }
      }
    }
    return found;
  }

  String session() {
    return images.get(0).session();
  }

  @Override
  public String toString() {
    return images.stream().map(BidsImage::toString).collect(Collectors.joining(", "));
  }
}
