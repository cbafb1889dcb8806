package org.epiunwarp.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.bruker.ParaVision;
import org.epiunwarp.format.dicom.Conversion;
import org.epiunwarp.format.dicom.ConvertedSeries;
import org.epiunwarp.format.dicom.DicomCause;
import org.epiunwarp.format.dicom.ScannerFiles;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Origin;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.SeriesView;
import org.jspecify.annotations.Nullable;

/**
 * Takes whatever a user names as a scan: an image file, a DICOM file, a PAR/REC pair, a ParaVision
 * scan or a folder. What had to be converted lasts until this is closed.
 */
public final class ScanFiles implements AutoCloseable {
  private static final int MOST_LISTED = 6;

  /** Is told what there is to say of each conversion. */
  public final Remarks remarks;

  private final List<Conversion> conversions = new ArrayList<>();

  private final Progress listener;

  public ScanFiles(Remarks remarks, Progress listener) {
    this.remarks = remarks;
    this.listener = listener;
  }

  /** A NIfTI or TIFF file, with the sidecar and the gradients beside it. It is not opened yet. */
  public static Scan open(Path image) {
    return open(image, Gradients.bvalBeside(image), Gradients.bvecBeside(image));
  }

  /** The same with gradients from elsewhere, as a dataset's are inherited. */
  public static Scan open(Path image, @Nullable Path bval, @Nullable Path bvec) {
    return new Scan(
        new Origin(image, image, bval, bvec, String.valueOf(image.getFileName()), null),
        () -> Images.open(image),
        () -> Sidecars.beside(image),
        series -> Gradients.read(bval, bvec, series));
  }

  /** Whether a path is a folder or a scanner's own file, which {@link #open} cannot take. */
  public static boolean isFromScanner(Path named) {
    return ParaVision.isOwnFile(named) || ScannerFiles.needsConverting(named);
  }

  public static Scan open(Path named, ConvertedSeries converted) {
    Path image = converted.image;
    return new Scan(
        new Origin(
            named,
            image,
            Gradients.bvalBeside(image),
            Gradients.bvecBeside(image),
            converted.name,
            converted),
        () -> SeriesView.named(Images.open(image), converted.name),
        () -> converted.sidecar,
        series -> Gradients.beside(image, series));
  }

  /** The scan that a path names, or its two if the series holds both polarities. */
  public List<Scan> ofOneSeries(Path named) {
    List<Scan> scans = all(named);
    if (countSeries(scans) > 1 || scans.size() > 2) {
      throw several(named, scans);
    }
    return scans;
  }

  /** Every image that a path holds, of whatever echo or kind. */
  public List<Scan> everything(Path named) {
    List<Scan> scans = held(named);
    scans.forEach(scan -> remarks.addAll(scan.origin.remarks()));
    return scans;
  }

  private List<Scan> held(Path named) {
    if (!isFromScanner(named)) {
      return Collections.singletonList(open(named));
    }
    List<Scan> bruker = ParaVision.named(named);
    if (!bruker.isEmpty()) {
      return bruker;
    }
    Conversion conversion = Conversion.ofScan(named, listener);
    conversions.add(conversion);
    remarks.addAll(conversion.remarks());
    return conversion.series().stream()
        .map(series -> open(named, series))
        .collect(Collectors.toList());
  }

  /**
   * Every scan that a path holds. Of several echoes or kinds, the magnitude of the named file's
   * echo counts, or else of the first.
   */
  public List<Scan> all(Path named) {
    List<Scan> made = held(named);
    if (made.get(0).origin.converted == null) {
      return made;
    }
    boolean anyMagnitude = made.stream().anyMatch(scan -> scan.kind() == ImageKind.MAGNITUDE);
    List<Scan> scans = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    for (Scan scan : made) {
      if ((anyMagnitude && scan.kind() != ImageKind.MAGNITUDE)
          || made.stream().anyMatch(other -> isBetterEcho(other, scan))) {
        passedOver.add(scan.origin.title);
      } else {
        scans.add(scan);
        remarks.addAll(scan.origin.remarks());
      }
    }
    if (!passedOver.isEmpty()) {
      remarks.add(
          DicomCause.PART_OF_SERIES.say(
              "The other echoes and those that are no magnitudes were left out: %s. Correct the scanner's whole folder to get every echo.",
              listed(passedOver)));
    }
    return Collections.unmodifiableList(scans);
  }

  private static boolean isBetterEcho(Scan one, Scan other) {
    Origin.Converted a = Objects.requireNonNull(one.origin.converted);
    Origin.Converted b = Objects.requireNonNull(other.origin.converted);
    return a.series().equals(b.series())
        && one.kind() == other.kind()
        && (a.isNamed() == b.isNamed()
            ? one.sidecar().number("EchoNumber", 1) < other.sidecar().number("EchoNumber", 1)
            : a.isNamed());
  }

  /** The refusal of a path that holds more than was asked for. */
  public static InputException several(Path named, List<Scan> scans) {
    boolean split = countSeries(scans) == 1;
    return InputException.of(
        Refusal.BAD_FILE,
        named,
        "it holds %d scans (%s). %s",
        scans.size(),
        listed(scans.stream().map(scan -> scan.origin.title).collect(Collectors.toList())),
        split
            ? "They are parts of one series that cannot be joined. Correct it as a scanner folder, which takes each part by itself."
            : "Name the folder or one file of the scan that you mean, or correct it as a scanner folder, which finds the pairs.");
  }

  private static long countSeries(List<Scan> scans) {
    return scans.stream()
        .map(s -> s.origin.converted == null ? "" : s.origin.converted.series())
        .distinct()
        .count();
  }

  private static String listed(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(names.size(), MOST_LISTED)))
        + (names.size() > MOST_LISTED ? ", ..." : "");
  }

  @Override
  public void close() {
    conversions.forEach(Conversion::close);
  }
}
