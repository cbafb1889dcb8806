package org.epiunwarp.format.dicom;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Sidecar;
import org.jspecify.annotations.Nullable;

/**
 * Gets series out of files. dcm2niix does not say which series a complaint is about, so after one
 * run on everything, each series that did not come out whole and in silence is converted alone.
 */
final class Converter {
  static final String NO_IMAGE = "no image could be read. Export the series again.";

  /** The first file's name and the study's time. dcm2niix adds its suffixes after the dash. */
  private static final String NAMING = "%b_%t-";

  final List<ConvertedSeries> series = new ArrayList<>();
  final Remarks failures = new Remarks();

  final BitSet damaged = new BitSet();

  private final Workshop workshop;
  private final List<Path> files;
  private final Path results;
  private final Set<String> names = new HashSet<>();
  private int folders;
  private @Nullable Remark crash;

  Converter(Workshop workshop, List<Path> files) {
    this.workshop = workshop;
    this.files = files;
    results = workshop.newFolder("series");
  }

  void convertAll() {
    BitSet dicom = new BitSet();
    for (int i = 0; i < files.size(); i++) {
      if (ScannerFiles.isParOrRec(files.get(i))) {
        convertParRec(i);
      } else {
        dicom.set(i);
      }
    }
    if (dicom.isEmpty()) {
      return;
    }
    Transcript all = run(dicom);
    Headers headers = all.headers;
    headers.series.forEach(
        (number, members) -> {
          if (all.convertedCleanly(members)) {
            collect(all, members, Collections.emptySet());
          } else if (members.intersects(headers.pictures)
              || all.troubles().contains(Trouble.COMPRESSED)) {
            collectAlone(run(members), members, "Series " + number);
          }
        });

    // Only a crash leaves files unread.
    dicom.andNot(headers.read);
    Map<Path, BitSet> unread = new LinkedHashMap<>();
    dicom.stream()
        .forEach(
            i -> unread.computeIfAbsent(files.get(i).resolveSibling(""), f -> new BitSet()).set(i));
    unread.values().forEach(members -> collectAlone(run(members), members, "A folder"));
  }

  /** The other files are those of its folder, whatever their series. */
  void convertSeriesOfFirst() {
    BitSet members = new BitSet();
    members.set(0);
    Transcript first = run(members);
    if (first.headers.valid.isEmpty()) {
      failures.add(failure(first));
      return;
    }
    members.set(0, files.size());
    Headers headers = run(members, "-n", "-1").headers;
    if (headers.read.get(0)) {
      members = headers.around(0);
    }
    collectAlone(run(members), members, "The series");
    // Another series may have its number. The file alone says which it is of, and which echo.
    for (Sidecar own : first.sidecars.values()) {
      series.removeIf(made -> !made.isOfSeries(own));
      series.forEach(made -> made.noteIfNamed(own));
    }
  }

  private void convertParRec(int file) {
    String name = newFolder() + "/f" + file;
    workshop.link(files.get(file), name + ".PAR");
    workshop.link(ScannerFiles.otherHalf(files.get(file)), name + ".REC");
    BitSet members = new BitSet();
    members.set(file);
    Transcript transcript = workshop.run("-f", NAMING.replace("%b", "f" + file), name + ".PAR");
    collectAlone(transcript, members, "A PAR/REC pair");
  }

  private String newFolder() {
    return String.valueOf(workshop.newFolder("in" + folders++).getFileName());
  }

  /** Runs on these DICOM files, but for any that make dcm2niix give up. */
  private Transcript run(BitSet members, String... options) {
    String folder = newFolder();
    members.stream().forEach(i -> workshop.link(files.get(i), folder + "/f" + i));
    List<String> arguments = new ArrayList<>();
    Collections.addAll(arguments, options);
    Collections.addAll(arguments, "-v", "1", "-f", NAMING, folder);
    Set<Integer> removed = new HashSet<>();
    while (true) {
      Transcript transcript = workshop.run(arguments.toArray(new String[0]));
      Integer fatal = transcript.fatalFile();
      if (fatal == null || !removed.add(fatal)) {
        return transcript;
      }
      workshop.unlink(folder + "/f" + fatal);
      damaged.set(fatal);
    }
  }

  /** The user's own paths may name the patient, so the subject of a failure never holds one. */
  private void collectAlone(Transcript transcript, BitSet members, String subject) {
    Set<Trouble> troubles = transcript.troubles();
    collect(transcript, members, troubles);
    if (!troubles.contains(Trouble.COMPRESSED)) {
      transcript.headers.dropped().stream().filter(members::get).forEach(damaged::set);
    }
    boolean report = transcript.foundNothing() && transcript.headers.pictures.isEmpty();
    if (transcript.crashed()
        || (troubles.isEmpty()
            ? transcript.status != 0 && !report
            : transcript.images().isEmpty())) {
      failures.add(failure(transcript).about(subject));
    }
  }

  /** A program that crashes on everything is no fault of the input. */
  void requireSurvivor() {
    if (crash != null && series.isEmpty()) {
      throw new UncheckedIOException(crash.toString(), new IOException("dcm2niix crashed"));
    }
  }

  private Remark failure(Transcript transcript) {
    if (transcript.crashed()) {
      crash =
          DicomCause.NOT_CONVERTED.say(
              "dcm2niix crashed (exit status %d). Install its latest release, and check that there is memory to spare. If it crashes again, export the series anew.",
              transcript.status);
      return crash;
    }
    Set<Trouble> troubles = transcript.troubles();
    if (!troubles.isEmpty()) {
      return DicomCause.NOT_CONVERTED.say(
          "it cannot be converted, because %s", troubles.iterator().next().words);
    }
    return transcript.foundNothing() || transcript.status == 0
        ? DicomCause.NOT_CONVERTED.say(NO_IMAGE)
        : DicomCause.NOT_CONVERTED.say(
            "dcm2niix failed on it (%s). Export the series again, or install the latest dcm2niix.",
            transcript.firstError());
  }

  private void collect(Transcript transcript, BitSet members, Set<Trouble> troubles) {
    for (Path image : transcript.images()) {
      int first = Transcript.firstFile(image);
      if (members.get(first)) {
        series.add(
            new ConvertedSeries(
                image,
                Objects.requireNonNull(transcript.sidecars.get(image)),
                files.get(first),
                results,
                this::unique,
                troubles));
      }
    }
  }

  private String unique(String name) {
    String unique = name;
    for (int copy = 2; !names.add(unique.toLowerCase(Locale.ROOT)); copy++) {
      unique = name.replaceFirst("^-?\\d+", "$0-" + copy);
    }
    return unique;
  }
}
