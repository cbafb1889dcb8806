package org.epiunwarp.job.source.reversed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Origin;
import org.epiunwarp.scan.Scan;

/** Replaces the inputs that are a scanner's own files by the scans that they hold. */
final class ConvertedScans {
  private ConvertedScans() {}

  static List<Scan> of(List<Scan> named, boolean hasTable, ScanFiles files) {
    if (named.stream().noneMatch(ConvertedScans::needsConverting)) {
      return named;
    }
    if (named.size() == 2 && named.get(0).origin.isSameAs(named.get(1).origin)) {
      return ofOneInput(named, hasTable, files);
    }
    List<Scan> scans = new ArrayList<>();
    for (Scan request : named) {
      if (!needsConverting(request)) {
        scans.add(request);
        continue;
      }
      List<Scan> found = files.ofOneSeries(request.origin.named);
      for (int i = 0; i < found.size(); i++) {
        Scan scan = found.get(i);
        if (scans.stream().noneMatch(earlier -> isSameSeries(earlier, scan))) {
          scans.add(i == 0 ? scan.with(request.overrides()) : scan);
        }
      }
    }
    if (scans.size() < 2) {
      throw InputException.of(
          Refusal.NOT_A_PAIR,
          named.get(0).origin.named + " and " + named.get(1).origin.named,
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
  private static List<Scan> ofOneInput(List<Scan> named, boolean hasTable, ScanFiles files) {
    List<Scan> found = files.all(named.get(0).origin.named);
    if (found.size() == 1 && !hasTable) {
      throw InputException.of(
          Refusal.NOT_A_PAIR,
          named.get(0).origin.named,
          "it holds only one direction. Give the scan with the opposite phase encoding too or, if this one holds both, add %s.",
          Option.ACQPARAMS);
    }
    List<Scan> scans = new ArrayList<>();
    for (int i = 0; i < Math.max(2, found.size()); i++) {
      Scan scan = found.get(Math.min(i, found.size() - 1));
      scans.add(i < 2 ? scan.with(named.get(i).overrides()) : scan);
    }
    if (scans.stream().map(scan -> study(scan) + shape(scan)).distinct().count() > 1) {
      throw ScanFiles.several(named.get(0).origin.named, found);
    }
    return scans;
  }

  private static boolean needsConverting(Scan request) {
    return request.origin.isFile()
        && request.origin.converted == null
        && ScanFiles.isFromScanner(request.origin.named);
  }

  private static boolean isSameSeries(Scan one, Scan other) {
    Origin.Converted a = one.origin.converted;
    Origin.Converted b = other.origin.converted;
    return a != null
        && b != null
        && a.series().equals(b.series())
        && one.sidecar().toJson().equals(other.sidecar().toJson());
  }

  private static String study(Scan scan) {
    return scan.origin.converted == null ? "" : scan.origin.converted.study();
  }

  private static String shape(Scan scan) {
    return Arrays.toString(Arrays.stream(scan.series().geometry().size()).sorted().toArray());
  }
}
