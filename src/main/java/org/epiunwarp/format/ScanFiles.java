package org.epiunwarp.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.dicom.Conversion;
import org.epiunwarp.format.dicom.ConvertedSeries;
import org.epiunwarp.format.dicom.DicomCause;
import org.epiunwarp.format.dicom.ScannerFiles;
import org.epiunwarp.format.text.ImageKind;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;

/**
 * Takes whatever a user names as a scan: an image file, a DICOM file, a PAR/REC pair or a folder.
 * What had to be converted lasts until this is closed.
 */
public final class ScanFiles implements AutoCloseable {
  private static final int MOST_LISTED = 6;

  /** Is told what there is to say of each conversion. */
  public final Remarks remarks;

  private final List<Conversion> conversions = new ArrayList<>();

  private final ProgressListener listener;

  public ScanFiles(Remarks remarks, ProgressListener listener) {
    this.remarks = remarks;
    this.listener = listener;
  }

  /** The scan that a path names, or its two if the series holds both polarities. */
  public List<ScanFile> ofOneSeries(Path named) {
    List<ScanFile> scans = all(named);
    if (countSeries(scans) > 1 || scans.size() > 2) {
      throw several(named, scans);
    }
    return scans;
  }

  /** Every scan that a path holds. Of several echoes or kinds, the first magnitude counts. */
  public List<ScanFile> all(Path named) {
    if (!ScannerFiles.needsConverting(named)) {
      return Collections.singletonList(new ScanFile(named));
    }
    Conversion conversion = Conversion.ofScan(named, listener);
    conversions.add(conversion);
    remarks.addAll(conversion.remarks());
    List<ConvertedSeries> made = conversion.series();
    boolean anyMagnitude = made.stream().anyMatch(series -> series.kind == ImageKind.MAGNITUDE);
    List<ScanFile> scans = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    for (ConvertedSeries series : made) {
      if ((anyMagnitude && series.kind != ImageKind.MAGNITUDE) || isLaterEcho(series, made)) {
        passedOver.add(series.name);
      } else {
        scans.add(new ScanFile(named, series));
        remarks.addAll(series.remarks());
      }
    }
    if (!passedOver.isEmpty()) {
      remarks.add(
          DicomCause.PART_OF_SERIES.say(
              "Of the converted images, the later echoes and those that are no magnitudes were left out: %s. Correct the scanner's whole folder to get every echo.",
              listed(passedOver)));
    }
    return Collections.unmodifiableList(scans);
  }

  private static boolean isLaterEcho(ConvertedSeries series, List<ConvertedSeries> all) {
    return all.stream()
        .anyMatch(
            other ->
                other.series.equals(series.series)
                    && other.kind == series.kind
                    && other.echo < series.echo);
  }

  /** The refusal of a path that holds more than was asked for. */
  public static InputException several(Path named, List<ScanFile> scans) {
    boolean split = countSeries(scans) == 1;
    return InputException.of(
        Refusal.BAD_FILE,
        named,
        "it holds %d scans (%s). %s",
        scans.size(),
        listed(scans.stream().map(ScanFile::title).collect(Collectors.toList())),
        split
            ? "They are parts of one series that dcm2niix cannot join. Run it yourself, and name the NIfTI file that you mean."
            : "Name one DICOM file of the series that you mean, or correct it as a scanner folder, which finds the pairs.");
  }

  private static long countSeries(List<ScanFile> scans) {
    return scans.stream()
        .map(s -> s.converted == null ? "" : s.converted.series)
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
