package org.epiunwarp.job.folder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What an image's path and sidecar tell of the visit to the scanner that it came from. */
final class Whereabouts {
  /** Equal throughout a visit, where they are given. */
  private static final List<String> VISIT_KEYS =
      Arrays.asList(
          "PatientID",
          "PatientName",
          "PatientBirthDate",
          "PatientSex",
          "PatientWeight",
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

  final FolderSeries image;

  /** With a slash at its end, unless it is the top. */
  final String folder;

  /** What its path says of the person. This and the facts are empty where unknown. */
  final String person;

  final String study;
  final String shim;
  private final List<String> facts = new ArrayList<>();

  Whereabouts(FolderSeries image) {
    this.image = image;
    folder = folderOf(image);
    shim = text("ShimSetting");
    person = labels(true);
    study = text("StudyInstanceUID");
    Collections.addAll(
        facts, person, labels(false), study, text("AcquisitionDateTime").replaceFirst("T.*", ""));
    VISIT_KEYS.forEach(key -> facts.add(text(key)));
  }

  static String folderOf(FolderSeries image) {
    return KIND_FOLDER
        .matcher(image.name.substring(0, image.name.lastIndexOf('/') + 1))
        .replaceFirst("");
  }

  private String text(String key) {
    return String.join(" ", image.sidecar().texts(key));
  }

  /** What its path says of the person, or else of the session. */
  private String labels(boolean ofPerson) {
    Set<String> labels = new TreeSet<>();
    for (Matcher found = LABEL.matcher(image.name); found.find(); ) {
      String label = found.group(2).replaceFirst("^[-_ ]", "");
      // In study_AP or patient_bold, what follows is the scan's name.
      if ((found.group(1) != null) == ofPerson
          && (label.matches(".*\\d.*|.")
              || found.group().matches("(sub|ses)-.*")
              || image.name.startsWith("/", found.end()))) {
        labels.add(label);
      }
    }
    return String.join(" ", labels);
  }

  boolean mayJoin(Whereabouts other) {
    return folder.equals(other.folder)
        || image.protocol.hasShimOf(other.image.protocol)
        || Math.abs(minutesUntil(other)) <= LONGEST_PAUSE_MINUTES
        || (!study.isEmpty() && study.equals(other.study));
  }

  private double minutesUntil(Whereabouts other) {
    return image.protocol.minutesUntil(other.image.protocol);
  }

  boolean contradicts(Whereabouts other) {
    for (int n = 0; n < facts.size(); n++) {
      if (!facts.get(n).isEmpty()
          && !other.facts.get(n).isEmpty()
          && !facts.get(n).equals(other.facts.get(n))) {
        return true;
      }
    }
    double minutes = minutesUntil(other);
    double later = other.image.number - image.number;
    // The echoes and kinds of one series lie in one folder, and were taken at once.
    return Math.abs(minutes) > LONGEST_VISIT_MINUTES
        || (later == 0 && (!folder.equals(other.folder) || Math.abs(minutes) > ORDER_SLACK_MINUTES))
        || (Math.signum(later) * minutes < -ORDER_SLACK_MINUTES && Math.abs(later) < 900);
  }
}
