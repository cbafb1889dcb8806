package org.epiunwarp.format.dicom;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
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
  private final List<ConvertedSeries> series = new ArrayList<>();

  /** A remark for each series that could not be made. */
  public final List<Remark> failures = new ArrayList<>();

  /** What else there is to say of the files. Each series that was made has its own. */
  public final List<Remark> doubts = new ArrayList<>();

  private final @Nullable Workshop workshop;

  private Conversion(@Nullable Workshop workshop) {
    this.workshop = workshop;
  }

  /**
   * Every series at any depth. One that fails is a remark. A folder without DICOM or PAR files
   * gives no series, and needs no dcm2niix.
   */
  public static Conversion ofFolder(Path folder, Progress listener) {
    return of(ScannerFiles.under(folder, Integer.MAX_VALUE), listener, Converter::convertAll);
  }

  /**
   * What a user named as a scan: the whole series of a DICOM file, a PAR/REC pair by either half,
   * or a folder. It gives at least one series, or is refused.
   */
  public static Conversion ofScan(Path scan, Progress listener) {
    if (Files.isDirectory(scan)) {
      List<Path> files = ScannerFiles.under(scan, Integer.MAX_VALUE);
      if (files.isEmpty()) {
        throw InputException.of(
            Refusal.BAD_FILE,
            scan,
            "this folder holds no DICOM or PAR/REC files. Give an image file, or the folder of one DICOM series.");
      }
      return of(files, listener, Converter::convertAll).required(scan);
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
    List<Path> files = ScannerFiles.under(file.resolveSibling(""), 1);
    files.removeIf(other -> other.equals(file) || ScannerFiles.isParOrRec(other));
    files.add(0, file);
    return of(files, listener, Converter::convertSeriesOfFirst).required(scan);
  }

  /** Exactly these DICOM or PAR files. It gives at least one series, or is refused. */
  public static Conversion ofFiles(List<Path> files, Progress listener) {
    return of(new ArrayList<>(files), listener, Converter::convertAll).required(files.get(0));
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
    } catch (RuntimeException | Error e) {
      workshop.close();
      throw e;
    }
    Conversion conversion = new Conversion(workshop);
    conversion.failures.addAll(converter.failures.all());
    conversion.doubts.addAll(converter.doubts.all());
    conversion.series.addAll(converter.series);
    conversion.series.sort(
        Comparator.comparing(ConvertedSeries::study)
            .thenComparingInt(s -> s.number)
            .thenComparingInt(s -> s.echo)
            .thenComparing(s -> s.name));
    return conversion;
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

  /** The doubts and the failures. */
  public List<Remark> remarks() {
    return Stream.concat(doubts.stream(), failures.stream()).collect(Collectors.toList());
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
