package org.epiunwarp.job.bids.raw;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.Structurals;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** A raw BIDS dataset, which is only ever read. */
public final class Dataset {
  private static final Pattern ECHO_PLANAR =
      Pattern.compile(
          "fmap/sub-.*_(epi|m0scan)|func/sub-.*_(bold|cbv|phase|sbref)|dwi/sub-.*_(dwi|sbref)|perf/sub-.*_(asl|m0scan)");
  private static final Pattern OF_MAP =
      Pattern.compile("fmap/sub-.*_(magnitude[12]?|phasediff|phase[12]|fieldmap)");

  private static final Pattern STRUCTURAL = Pattern.compile("sub-.*_T[12]w\\.nii(\\.gz)?");

  public final Path root;
  private final Map<Path, List<Path>> listings = new HashMap<>();

  public Dataset(Path root) {
    if (!Files.isDirectory(root)) {
      throw InputException.of(
          Refusal.BAD_DATASET, root, "there is no such folder. Give the root of a BIDS dataset.");
    }
    this.root = root;
  }

  /** The subjects' folder names, in order: those labelled, or else all. */
  public List<String> subjects(List<String> labels) {
    Set<String> all = new TreeSet<>();
    folders(root, "sub-").forEach(folder -> all.add(nameOf(folder)));
    if (all.isEmpty()) {
      throw InputException.of(
          Refusal.BAD_DATASET, root, "it has no sub-* folders. Give the root of a BIDS dataset.");
    }
    Set<String> chosen = new TreeSet<>();
    for (String label : labels) {
      String subject = label.startsWith("sub-") ? label : "sub-" + label;
      if (!all.contains(subject)) {
        throw InputException.of(
            Refusal.BAD_DATASET,
            Option.PARTICIPANT_LABEL,
            root + " has no folder " + subject + ". Check the label.");
      }
      chosen.add(subject);
    }
    return new ArrayList<>(labels.isEmpty() ? all : chosen);
  }

  /** Reads headers and sidecars only. Bad input ends up among the plan's remarks. */
  public Plan plan(String subject, Realigning realigning) {
    return plan(subject, realigning, false);
  }

  /** The same, where a run that has no measured field may get one from a structural scan. */
  public Plan plan(String subject, Realigning realigning, boolean byStructural) {
    Plan plan = new Plan();
    try {
      new Pairing(images(subject, plan), plan)
          .decide(
              realigning != Realigning.OFF,
              session -> new Structurals(structurals(subject, session), byStructural));
    } catch (InputException e) {
      plan.remarks.add(e.remark());
    }
    return plan;
  }

  /**
   * A subject's echo-planar images and maps, in order. The plan is told of those that cannot be
   * used.
   */
  List<BidsImage> images(String subject, Plan plan) {
    List<BidsImage> images = new ArrayList<>();
    for (Path session : sessions(subject)) {
      try {
        // Without one of its field maps, a session would be paired in a way that nobody meant.
        List<BidsImage> found = new ArrayList<>();
        for (Path file : usable(session, "fmap", plan)) {
          if (OF_MAP.matcher("fmap/" + ImageNames.stem(file)).matches()) {
            addOfMap(file, found, plan);
          } else {
            found.add(image(file));
          }
        }
        for (String datatype : new String[] {"dwi", "func", "perf"}) {
          addRuns(usable(session, datatype, plan), found, plan);
        }
        images.addAll(found);
      } catch (InputException e) {
        plan.remarks.add(e.remark().andThen("Nothing in %s was corrected.", relative(session)));
      }
    }
    return images;
  }

  private List<Path> sessions(String subject) {
    List<Path> sessions = folders(root.resolve(subject), "ses-");
    sessions.add(0, root.resolve(subject));
    return sessions;
  }

  /** A subject's readable ones. Those of a session come first, and then the T1-weighted. */
  private List<BidsImage> structurals(String subject, String session) {
    List<BidsImage> found = new ArrayList<>();
    for (Path visit : sessions(subject)) {
      Path folder = visit.resolve("anat");
      for (Path file : Files.isDirectory(folder) ? list(folder) : Collections.<Path>emptyList()) {
        BidsImage image =
            STRUCTURAL.matcher(nameOf(file)).matches()
                ? Scan.unlessBroken(() -> BidsImage.structural(file, relative(file), sidecar(file)))
                : null;
        if (image != null && image.scan.showsAnatomy()) {
          found.add(image);
        }
      }
    }
    found.sort(
        Comparator.<BidsImage, Boolean>comparing(image -> !image.session().equals(session))
            .thenComparing(image -> image.entities.suffix));
    return found;
  }

  private void addRuns(List<Path> files, List<BidsImage> images, Plan plan) {
    for (Path file : files) {
      try {
        images.add(image(file));
      } catch (InputException e) {
        plan.remarks.add(e.remark());
      }
    }
  }

  /** A session that has its pairs can do without a damaged map. */
  private void addOfMap(Path file, List<BidsImage> images, Plan plan) {
    try {
      BidsImage image = BidsImage.ofMap(file, relative(file), sidecar(file));
      images.add(image);
    } catch (InputException e) {
      plan.remarks.add(e.remark().as(PlanCause.BROKEN_MAP));
    }
  }

  private List<Path> usable(Path session, String datatype, Plan plan) {
    Path folder = session.resolve(datatype);
    Map<String, Path> byStem = new LinkedHashMap<>();
    for (Path file : Files.isDirectory(folder) ? list(folder) : Collections.<Path>emptyList()) {
      if (!nameOf(file).matches("[^.].*\\.nii(\\.gz)?")) {
        continue;
      }
      String stem = ImageNames.stem(file);
      String name = datatype + "/" + stem;
      if (!ECHO_PLANAR.matcher(name).matches() && !OF_MAP.matcher(name).matches()) {
        plan.remarks.add(
            PlanCause.LEFT_ALONE.say(
                "%s is left alone: by its name, it is no echo-planar scan and no part of a field map.",
                relative(file)));
      } else if (datatype.equals("fmap") && !new BidsName(stem).get("part").matches("|mag")) {
        plan.remarks.add(
            PlanCause.NOT_USED.say(
                "%s is not used: a field comes from magnitude images.", relative(file)));
      } else if (byStem.put(stem, file) != null) {
        throw InputException.of(
            Refusal.BAD_DATASET, file, "it is there as both .nii and .nii.gz. Remove one.");
      }
    }
    return new ArrayList<>(byStem.values());
  }

  private Sidecar sidecar(Path file) {
    Sidecar sidecar = Sidecar.EMPTY;
    for (Path json : inherited(file, ".json")) {
      sidecar = sidecar.overriddenBy(Sidecars.read(json));
    }
    return sidecar;
  }

  private BidsImage image(Path file) {
    return new BidsImage(
        file, relative(file), sidecar(file), nearest(file, ".bval"), nearest(file, ".bvec"));
  }

  private @Nullable Path nearest(Path image, String extension) {
    List<Path> files = inherited(image, extension);
    return files.isEmpty() ? null : files.get(files.size() - 1);
  }

  /** The metadata files that apply to an image, from the most general to the most specific. */
  private List<Path> inherited(Path image, String extension) {
    BidsName name = new BidsName(ImageNames.stem(image));
    Function<Path, BidsName> nameOfMetadata =
        file -> new BidsName(nameOf(file).substring(0, nameOf(file).length() - extension.length()));
    List<Path> files = new ArrayList<>();
    Path folder = root;
    for (Path step : root.relativize(image)) {
      // BIDS allows one in each folder, but datasets with more are common.
      list(folder).stream()
          .filter(
              file ->
                  nameOf(file).endsWith(extension) && nameOfMetadata.apply(file).appliesTo(name))
          .sorted(Comparator.comparingInt(file -> nameOfMetadata.apply(file).entityCount()))
          .forEachOrdered(files::add);
      folder = folder.resolve(step);
    }
    return files;
  }

  private List<Path> folders(Path parent, String prefix) {
    List<Path> folders = new ArrayList<>(list(parent));
    folders.removeIf(entry -> !nameOf(entry).startsWith(prefix) || !Files.isDirectory(entry));
    return folders;
  }

  private List<Path> list(Path folder) {
    return listings.computeIfAbsent(folder, Dataset::read);
  }

  private static List<Path> read(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .sorted(Comparator.comparing(Dataset::padded).thenComparing(Dataset::nameOf))
          .collect(Collectors.toList());
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    }
  }

  /** Puts run-2 before run-10. */
  private static String padded(Path file) {
    return nameOf(file).replaceAll("_run-(\\d)_", "_run-0$1_");
  }

  private String relative(Path file) {
    return root.relativize(file).toString().replace(File.separatorChar, '/');
  }

  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }
}
