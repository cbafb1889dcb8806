package org.epiunwarp.job.plan.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.format.text.PerfusionContext;
import org.epiunwarp.job.Version;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.scan.Origin;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** What a plan's results are made from. Each image is read once for it. */
final class Fingerprints {
  private final Settings settings;
  private final Destination destination;
  private final Map<Candidate, String> images = new HashMap<>();

  Fingerprints(Settings settings, Destination destination) {
    this.settings = settings;
    this.destination = destination;
  }

  private String image(Candidate scan) {
    return images.computeIfAbsent(scan, absent -> Fingerprint.ofFile(scan.scan.origin.image));
  }

  String of(PlannedField field) {
    return of(field, Version.NUMBER, settings);
  }

  private String of(PlannedField field, String version, Settings chosen) {
    return Fingerprint.of(version, text(chosen), field.name, of(field.scans), of(field.partedFrom));
  }

  private static String text(Settings chosen) {
    return chosen.withText(Setting.THREADS, Setting.AUTO).toString();
  }

  /** Changes with an image or its metadata, but not when its folder is copied or moved. */
  String of(List<Candidate> scans) {
    StringBuilder all = new StringBuilder();
    for (Candidate scan : scans) {
      Path context = PerfusionContext.beside(scan.scan.origin.image);
      all.append(of(scan, scan.directionInWords().toString()))
          .append(context == null ? "" : Fingerprint.ofFile(context));
    }
    return all.toString();
  }

  private String of(Candidate scan, String... more) {
    List<String> parts =
        new ArrayList<>(Arrays.asList(scan.name, image(scan), scan.sidecar().toJson().toString()));
    Collections.addAll(parts, more);
    for (Path table : new Path[] {scan.scan.origin.bval, scan.scan.origin.bvec}) {
      parts.add(table == null ? "" : Fingerprint.ofFile(table));
    }
    if (scan.scan.origin.converted != null) {
      scan.scan.origin.converted.headers().forEach(file -> parts.add(Fingerprint.ofFile(file)));
    }
    return Fingerprint.of(parts.toArray(new String[0]));
  }

  /** Those that releases 0.1.0 and 0.2.0 gave a field, with these settings or the defaults. */
  List<String> released(PlannedField field) {
    List<String> all = new ArrayList<>();
    for (Settings chosen : Arrays.asList(settings, Settings.defaults())) {
      all.add(of(field, "0.2.0", chosen));
      all.add(of(field.firstPairAlone(), "0.2.0", chosen));
      all.add(
          Fingerprint.of("0.1.0", text(chosen), field.name, of(field.first()), of(field.second())));
    }
    return all;
  }

  /**
   * For results that stand and fall with the first scan. One that cannot be read fails later, by
   * itself.
   */
  Claim claim(Stream<Candidate> sources) {
    List<Candidate> scans = sources.collect(Collectors.toList());
    List<String> keys = new ArrayList<>(destination.keys());
    for (Candidate scan : scans) {
      String image = Scan.unlessBroken(() -> image(scan));
      Origin.Converted dicom = scan.scan.origin.converted;
      // A series stays the same when it is exported again, or converted by another release.
      if (dicom != null) {
        keys.add(Fingerprint.key(dicom.study(), dicom.series()));
      } else if (image != null) {
        keys.add(Fingerprint.key(image, scan.sidecar().texts("AcquisitionTime").toString()));
      }
    }
    return new Claim(scans.isEmpty() ? "" : scans.get(0).name, keys);
  }
}
