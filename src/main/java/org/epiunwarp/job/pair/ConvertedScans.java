package org.epiunwarp.job.pair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.format.ScanFile;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.dicom.ConvertedSeries;
import org.epiunwarp.format.dicom.ScannerFiles;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/** Replaces the inputs that are DICOM or PAR/REC by the scans that they hold. */
final class ConvertedScans {
  private ConvertedScans() {}

  static List<ScanRequest> of(List<ScanRequest> named, boolean hasTable, ScanFiles files) {
    if (named.stream().noneMatch(ConvertedScans::needsConverting)) {
      return named;
    }
    if (named.size() == 2 && named.get(0).isSameAs(named.get(1))) {
      return ofOneInput(named, hasTable, files);
    }
    List<ScanRequest> scans = new ArrayList<>();
    for (ScanRequest request : named) {
      if (!needsConverting(request)) {
        scans.add(request);
        continue;
      }
      List<ScanFile> found = files.ofOneSeries(request.file);
      for (int i = 0; i < found.size(); i++) {
        ScanRequest scan = request.of(found.get(i));
        if (scans.stream().noneMatch(earlier -> isSameSeries(earlier, scan))) {
          scans.add(i == 0 ? scan : scan.withoutOptions());
        }
      }
    }
    if (scans.size() < 2) {
      throw InputException.of(
          Refusal.NOT_A_PAIR,
          named.get(0).file + " and " + named.get(1).file,
          "they are of the same series, which has one direction. Give two scans with opposite phase encoding.");
    }
    if (scans.stream().map(ConvertedScans::study).filter(s -> !s.isEmpty()).distinct().count()
        > 1) {
      files.remarks.add(
          PairCause.OTHER_STUDY.say(
              "The scans are of different studies or patients, so they hardly share a field. Give scans of one session."));
    }
    return scans;
  }

  /** A series with both polarities, or a folder with nothing but the scans of one field. */
  private static List<ScanRequest> ofOneInput(
      List<ScanRequest> named, boolean hasTable, ScanFiles files) {
    List<ScanFile> found = files.all(named.get(0).file);
    if (found.size() == 1 && !hasTable) {
      throw InputException.of(
          Refusal.NOT_A_PAIR,
          named.get(0).file,
          "dcm2niix finds only one direction in it. Give the scan with the opposite phase encoding too or, if this one holds both, add %s.",
          Option.ACQPARAMS);
    }
    List<ScanRequest> scans = new ArrayList<>();
    for (int i = 0; i < Math.max(2, found.size()); i++) {
      ScanFile scan = found.get(Math.min(i, found.size() - 1));
      scans.add(i < 2 ? named.get(i).of(scan) : named.get(0).of(scan).withoutOptions());
    }
    if (scans.stream().map(scan -> study(scan) + shape(scan)).distinct().count() > 1) {
      throw ScanFiles.several(named.get(0).file, found);
    }
    return scans;
  }

  private static boolean needsConverting(ScanRequest request) {
    return request.source != null
        && request.source.converted == null
        && ScannerFiles.needsConverting(request.file);
  }

  private static boolean isSameSeries(ScanRequest one, ScanRequest other) {
    ConvertedSeries a = one.source == null ? null : one.source.converted;
    ConvertedSeries b = other.source == null ? null : other.source.converted;
    return a != null
        && b != null
        && a.series.equals(b.series)
        && a.sidecar.toJson().equals(b.sidecar.toJson());
  }

  private static String study(ScanRequest scan) {
    return scan.source == null || scan.source.converted == null ? "" : scan.source.converted.study;
  }

  private static String shape(ScanRequest scan) {
    return Arrays.toString(Arrays.stream(scan.series().geometry().size()).sorted().toArray());
  }
}
