package org.epiunwarp.format.dicom;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/**
 * A scanner's files as NIfTI images, in a temporary folder until this is closed.
 *
 * <pre>{@code
 * try (Conversion study = Conversion.ofFolder(folder, listener)) {
 *   for (ConvertedSeries series : study.series()) {
 *     Images.open(series.image);
 *   }
 * }
 * }</pre>
 */
public final class Conversion implements AutoCloseable {
  private static final int MOST_NAMED = 20;

  private final List<ConvertedSeries> series = new ArrayList<>();

  /** A remark for each series that could not be made. */
  public final List<Remark> failures = new ArrayList<>();

  /** What else there is to say of the files. Each series that was made has its own. */
  public final List<Remark> doubts = new ArrayList<>();

  private final List<Path> damaged = new ArrayList<>();
  private final @Nullable Workshop workshop;

  private Conversion(@Nullable Workshop workshop) {
    this.workshop = workshop;
  }

  /**
   * Every series at any depth. One that fails is a remark. A folder without DICOM or PAR files
   * gives no series, and needs no dcm2niix.
   */
  public static Conversion ofFolder(Path folder, Progress listener) {
    Search search = new Search(folder, Integer.MAX_VALUE);
    return of(search.files, listener, Converter::convertAll).telling(search);
  }

  /**
   * What a user named as a scan: the whole series of a DICOM file, a PAR/REC pair by either half,
   * or a folder. It gives at least one series, or is refused.
   */
  public static Conversion ofScan(Path scan, Progress listener) {
    if (Files.isDirectory(scan)) {
      Conversion conversion = ofFolder(scan, listener);
      if (conversion.workshop == null && conversion.remarks().isEmpty()) {
        throw InputException.of(
            Refusal.BAD_FILE,
            scan,
            "this folder holds no DICOM or PAR/REC files. Give an image file, or the folder of one DICOM series.");
      }
      return conversion.required(scan);
    }
    if (ScannerFiles.isParOrRec(scan)) {
      Path other = ScannerFiles.otherHalf(scan);
      if (!Files.exists(other)) {
        throw InputException.of(
            Refusal.BAD_FILE,
            scan,
            "this is half of a PAR/REC pair. Put %s beside it.",
            other.getFileName());
      }
      return ofFiles(
          Collections.singletonList(ImageNames.endsWith(scan, ".par") ? scan : other), listener);
    }
    Path file = scan.toAbsolutePath();
    Search search = new Search(file.resolveSibling(""), 1);
    search.archives.clear();
    List<Path> files = search.files;
    files.removeIf(other -> other.equals(file) || ScannerFiles.isParOrRec(other));
    files.add(0, file);
    return of(files, listener, Converter::convertSeriesOfFirst).telling(search).required(scan);
  }

  /** Exactly these DICOM or PAR files. It gives at least one series, or is refused. */
  public static Conversion ofFiles(List<Path> files, Progress listener) {
    return of(new ArrayList<>(files), listener, Converter::convertAll)
        .telling(new Search(files.get(0).toAbsolutePath().resolveSibling(""), 0))
        .required(files.get(0));
  }

  private static Conversion of(List<Path> files, Progress listener, Consumer<Converter> work) {
    if (files.isEmpty()) {
      return new Conversion(null);
    }
    listener.progress(0, "Converting");
    Workshop workshop = new Workshop(listener);
    Converter converter;
    try {
      converter = new Converter(workshop, files);
      work.accept(converter);
      converter.requireSurvivor();
    } catch (RuntimeException | Error e) {
      workshop.close();
      throw e;
    }
    Conversion conversion = new Conversion(workshop);
    conversion.failures.addAll(converter.failures.all());

    conversion.series.addAll(converter.series);
    converter.damaged.stream().forEach(file -> conversion.damaged.add(files.get(file)));
    conversion.series.sort(
        Comparator.comparing(ConvertedSeries::study)
            .thenComparingInt(s -> s.number)
            .thenComparingInt(s -> s.echo)
            .thenComparing(s -> s.name));
    return conversion;
  }

  /**
   * Names each file that is lost. The series that it lay among is in doubt, and one that is lost
   * whole has failed.
   */
  private Conversion telling(Search search) {
    Map<Path, String> lost = new TreeMap<>(search.lost);
    damaged.forEach(file -> lost.put(file, "is damaged or cut short"));
    Map<Path, List<String>> byFolder = new LinkedHashMap<>();
    lost.forEach(
        (file, why) ->
            byFolder
                .computeIfAbsent(file.resolveSibling(""), folder -> new ArrayList<>())
                .add(anonymous(search.relative(file)) + " " + why));
    byFolder.forEach(
        (folder, faults) -> {
          Remark remark =
              DicomCause.FILES_DAMAGED.say(
                  "%s%s. So a part of the scans is missing. Copy or export them again, and check their permissions.",
                  String.join(", ", faults.subList(0, Math.min(faults.size(), MOST_NAMED))),
                  faults.size() > MOST_NAMED
                      ? ", and so are " + (faults.size() - MOST_NAMED) + " more"
                      : "");
          List<ConvertedSeries> beside = new ArrayList<>(series);
          beside.removeIf(made -> !made.source.resolveSibling("").equals(folder));
          if (beside.size() == 1) {
            beside.get(0).lacks(remark);
          } else {
            (beside.isEmpty() ? failures : doubts).add(remark);
          }
        });
    for (Path archive : search.archives) {
      doubts.add(
          DicomCause.ARCHIVE_UNREAD.say(
              "%s is an archive, and was not looked into. If it holds scans, unpack it first.",
              anonymous(search.relative(archive))));
    }
    return this;
  }

  private String anonymous(String path) {
    String text = path;
    for (ConvertedSeries made : series) {
      text = made.anonymous(text);
    }
    return text;
  }

  private Conversion required(Path scan) {
    if (series.isEmpty()) {
      close();
      Object why = remarks().isEmpty() ? Converter.NO_IMAGE : remarks().get(0).withoutSubject();
      throw InputException.of(Refusal.BAD_FILE, scan, "%s", why);
    }
    return this;
  }

  /** By study, then by number and echo. */
  public List<ConvertedSeries> series() {
    return Collections.unmodifiableList(series);
  }

  /** The failures and the doubts. */
  public List<Remark> remarks() {
    return Stream.concat(failures.stream(), doubts.stream()).collect(Collectors.toList());
  }

  /** That of dcm2niix, or null if there was nothing to convert. */
  public @Nullable String version() {
    return workshop == null ? null : workshop.version;
  }

  @Override
  public void close() {
    if (workshop != null) {
      workshop.close();
    }
  }
}
