package org.epiunwarp.job.folder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Sorts NIfTI images by the visit to the scanner that they came from. Their sidecars seldom name
 * it, so images of one folder go together unless something speaks against it, and images of
 * different folders only if something speaks for it too.
 *
 * <p>Each image is held against its neighbours in a few orders, and not against all others, so the
 * work grows with their number.
 */
final class Visits {
  /** More than the series that lie between two of one visit, in the order that suits them. */
  private static final int NEIGHBOURS = 16;

  private static final List<Comparator<Whereabouts>> ORDERS =
      Arrays.asList(
          Comparator.<Whereabouts, String>comparing(one -> one.folder)
              .thenComparing(one -> one.person),
          Comparator.comparing(one -> one.person),
          Comparator.comparing(one -> one.study),
          Comparator.comparing(one -> one.shim),
          Comparator.comparingDouble(one -> one.image.protocol.minutes));

  /** The nearest neighbours first, so that each finds its own visit before another's. */
  private static final Comparator<Link> NEAREST_FIRST =
      Comparator.<Link>comparingInt(link -> -link.sharedFolder)
          .thenComparing(link -> !link.sameShim)
          .thenComparingInt(link -> -link.sharedName)
          .thenComparingInt(link -> link.one)
          .thenComparingInt(link -> link.other);

  private final List<Whereabouts> images;

  /** By image, the members of its visit. */
  private final List<List<Integer>> visitOf = new ArrayList<>();

  private Visits(List<FolderSeries> all) {
    images = all.stream().map(Whereabouts::new).collect(Collectors.toList());
    IntStream.range(0, images.size())
        .forEach(n -> visitOf.add(new ArrayList<>(Collections.singleton(n))));
  }

  /** A structural scan comes last, so it joins no two visits, and makes none by itself. */
  static List<List<FolderSeries>> of(List<FolderSeries> all) {
    Visits visits = new Visits(all);
    List<Link> links = visits.links();
    links.stream().filter(link -> link.structurals == 0).forEach(visits::join);
    links.stream().filter(link -> link.structurals == 1).forEach(visits::join);
    List<List<FolderSeries>> found = new ArrayList<>();
    for (int n = 0; n < all.size(); n++) {
      List<Integer> visit = visits.visitOf.get(n);
      if (visit.get(0) == n) {
        found.add(visit.stream().sorted().map(all::get).collect(Collectors.toList()));
      }
    }
    found.removeIf(
        visit -> visit.stream().allMatch(image -> image.isOfMap() || image.isStructural()));
    return found;
  }

  private List<Link> links() {
    SortedSet<Link> links = new TreeSet<>(NEAREST_FIRST);
    for (Comparator<Whereabouts> order : ORDERS) {
      int[] sorted =
          IntStream.range(0, images.size())
              .boxed()
              .sorted(Comparator.comparing(images::get, order))
              .mapToInt(n -> n)
              .toArray();
      for (int i = 0; i < sorted.length; i++) {
        for (int j = i + 1; j < Math.min(sorted.length, i + 1 + NEIGHBOURS); j++) {
          Whereabouts one = images.get(sorted[i]);
          Whereabouts other = images.get(sorted[j]);
          if (!one.contradicts(other) && one.mayJoin(other)) {
            links.add(new Link(Math.min(sorted[i], sorted[j]), Math.max(sorted[i], sorted[j])));
          }
        }
      }
    }
    return new ArrayList<>(links);
  }

  private void join(Link link) {
    List<Integer> one = visitOf.get(link.one);
    List<Integer> other = visitOf.get(link.other);
    if (!one.get(0).equals(other.get(0))
        && (link.structurals == 0 || isLoneStructural(one) || isLoneStructural(other))
        && one.stream()
            .noneMatch(
                a -> other.stream().anyMatch(b -> images.get(a).contradicts(images.get(b))))) {
      other.forEach(image -> visitOf.set(image, one));
      one.addAll(other);
    }
  }

  private boolean isLoneStructural(List<Integer> visit) {
    return visit.size() == 1 && images.get(visit.get(0)).image.isStructural();
  }

  /**
   * The deepest folder that holds all but its structural scans, with a slash at its end unless it
   * is the top.
   */
  static String sharedFolder(List<FolderSeries> visit) {
    return visit.stream()
        .filter(image -> !image.isStructural())
        .map(Whereabouts::folderOf)
        .reduce(Visits::shared)
        .orElse("");
  }

  private static String shared(String one, String other) {
    return one.substring(0, one.lastIndexOf('/', FolderPairing.sharedStart(one, other) - 1) + 1);
  }

  /** Two images that may be of one visit. */
  private final class Link {
    final int one;
    final int other;
    final int sharedFolder;
    final int sharedName;
    final boolean sameShim;
    final int structurals;

    Link(int one, int other) {
      this.one = one;
      this.other = other;
      FolderSeries a = images.get(one).image;
      FolderSeries b = images.get(other).image;
      sharedFolder = shared(images.get(one).folder, images.get(other).folder).length();
      sharedName = FolderPairing.sharedStart(a.name, b.name);
      sameShim = a.protocol.hasShimOf(b.protocol);
      structurals = (a.isStructural() ? 1 : 0) + (b.isStructural() ? 1 : 0);
    }
  }
}
