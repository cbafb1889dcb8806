package org.epiunwarp.job.folder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sorts NIfTI images by the visit to the scanner that they came from. Their sidecars seldom name
 * it, so images of one folder go together unless something speaks against it, and images of
 * different folders only if something speaks for it too.
 */
final class Visits {
  /** Equal throughout a visit, where they are given. */
  private static final List<String> VISIT_KEYS =
      Arrays.asList(
          "PatientID",
          "PatientName",
          "PatientBirthDate",
          "PatientSex",
          "PatientWeight",
          "StudyInstanceUID",
          "StudyID",
          "Manufacturer",
          "DeviceSerialNumber",
          "MagneticFieldStrength");

  /** As in sub-01, Patient_B or visit2. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?<![A-Za-z])(?i:(subject|subj|sub|participant|patient|pat)|session|ses|study|exam|visit)"
              + "([-_ ][A-Za-z0-9]+|\\d+|[A-Z](?![A-Za-z]))");

  /** Folders that part a visit by the kind of scan. */
  private static final Pattern KIND_FOLDER = Pattern.compile("(?<=^|/)(fmap|func|dwi|perf|anat)/$");

  private static final double LONGEST_VISIT_MINUTES = 180;
  private static final double LONGEST_PAUSE_MINUTES = 45;

  /** Series that were reconstructed from one scan, or from two at once, may lie this far apart. */
  private static final double ORDER_SLACK_MINUTES = 10;

  private Visits() {}

  static List<List<FolderSeries>> of(List<FolderSeries> images) {
    List<List<FolderSeries>> visits = new ArrayList<>();
    images.forEach(image -> visits.add(new ArrayList<>(Collections.singleton(image))));
    // The nearest neighbours first, so that each finds its own visit before another's.
    List<Link> links = new ArrayList<>();
    for (int i = 0; i < images.size(); i++) {
      for (FolderSeries other : images.subList(i + 1, images.size())) {
        if (mayJoin(images.get(i), other)) {
          links.add(new Link(images.get(i), other));
        }
      }
    }
    links.sort(Link.NEAREST_FIRST);
    Map<FolderSeries, List<FolderSeries>> visitOf = new HashMap<>();
    visits.forEach(visit -> visitOf.put(visit.get(0), visit));
    for (Link link : links) {
      List<FolderSeries> one = Objects.requireNonNull(visitOf.get(link.one));
      List<FolderSeries> other = Objects.requireNonNull(visitOf.get(link.other));
      if (!one.contains(link.other)
          && one.stream().noneMatch(a -> other.stream().anyMatch(b -> contradict(a, b)))) {
        other.forEach(image -> visitOf.put(image, one));
        one.addAll(other);
        other.clear();
      }
    }
    visits.removeIf(List::isEmpty);
    visits.forEach(visit -> visit.sort(Comparator.comparingInt(images::indexOf)));
    return visits;
  }

  /** For an image that only serves visits, and so may belong to several. */
  static boolean belongsTo(FolderSeries image, List<FolderSeries> visit) {
    return visit.stream().anyMatch(other -> mayJoin(image, other))
        && visit.stream().noneMatch(other -> contradict(image, other));
  }

  private static boolean mayJoin(FolderSeries one, FolderSeries other) {
    return folder(one).equals(folder(other))
        || one.protocol.hasShimOf(other.protocol)
        || Math.abs(one.protocol.minutesUntil(other.protocol)) <= LONGEST_PAUSE_MINUTES
        || sameValue(one, other, "StudyInstanceUID");
  }

  private static boolean sameValue(FolderSeries one, FolderSeries other, String key) {
    List<String> value = one.sidecar().texts(key);
    return !value.isEmpty() && value.equals(other.sidecar().texts(key));
  }

  private static boolean contradict(FolderSeries one, FolderSeries other) {
    for (String key : VISIT_KEYS) {
      if (differ(
          one.sidecar().texts(key).toString(), other.sidecar().texts(key).toString(), "[]")) {
        return true;
      }
    }
    double minutes = one.protocol.minutesUntil(other.protocol);
    double later = Math.signum(other.number - one.number);
    return differ(labels(one, true), labels(other, true), "")
        || differ(labels(one, false), labels(other, false), "")
        || differ(day(one), day(other), "")
        || Math.abs(minutes) > LONGEST_VISIT_MINUTES
        || (later == 0 && isNumberReused(one, other, minutes))
        || (later * minutes < -ORDER_SLACK_MINUTES && Math.abs(other.number - one.number) < 900);
  }

  /** The echoes and kinds of one series lie in one folder, and were taken at once. */
  private static boolean isNumberReused(FolderSeries one, FolderSeries other, double minutes) {
    return !folder(one).equals(folder(other)) || Math.abs(minutes) > ORDER_SLACK_MINUTES;
  }

  private static boolean differ(String one, String other, String unknown) {
    return !one.equals(other) && !one.equals(unknown) && !other.equals(unknown);
  }

  private static String day(FolderSeries image) {
    return String.join("", image.sidecar().texts("AcquisitionDateTime")).replaceFirst("T.*", "");
  }

  /** What its path says of the person, or else of the session. */
  private static String labels(FolderSeries image, boolean person) {
    Set<String> labels = new TreeSet<>();
    for (Matcher found = LABEL.matcher(image.name); found.find(); ) {
      String label = found.group(2).replaceFirst("^[-_ ]", "");
      // In study_AP or patient_bold, what follows is the scan's name.
      if ((found.group(1) != null) == person
          && (label.matches(".*\\d.*|.")
              || found.group().matches("(sub|ses)-.*")
              || image.name.startsWith("/", found.end()))) {
        labels.add(label);
      }
    }
    return String.join(" ", labels);
  }

  private static String folder(FolderSeries image) {
    String folder = image.name.substring(0, image.name.lastIndexOf('/') + 1);
    return KIND_FOLDER.matcher(folder).replaceFirst("");
  }

  /** The deepest folder that holds them all, with a slash at its end unless it is the top. */
  static String sharedFolder(List<FolderSeries> images) {
    String shared = folder(images.get(0));
    for (FolderSeries image : images) {
      shared = shared.substring(0, FolderPairing.sharedStart(shared, folder(image)));
    }
    return shared.substring(0, shared.lastIndexOf('/') + 1);
  }

  /** Two images that may be of one visit. */
  private static final class Link {
    static final Comparator<Link> NEAREST_FIRST =
        Comparator.<Link>comparingInt(link -> -link.sharedFolder)
            .thenComparing(link -> !link.one.protocol.hasShimOf(link.other.protocol))
            .thenComparingInt(link -> -link.sharedName);

    final FolderSeries one;
    final FolderSeries other;
    private final int sharedFolder;
    private final int sharedName;

    Link(FolderSeries one, FolderSeries other) {
      this.one = one;
      this.other = other;
      sharedFolder = sharedFolder(Arrays.asList(one, other)).length();
      sharedName = FolderPairing.sharedStart(one.name, other.name);
    }
  }
}
