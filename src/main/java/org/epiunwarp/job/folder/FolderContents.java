package org.epiunwarp.job.folder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epiunwarp.InputException;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.bruker.ParaVision;
import org.epiunwarp.format.dicom.Conversion;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;

/** The images under a folder, in every format. What was converted lasts until this is closed. */
final class FolderContents implements AutoCloseable {
  /** NIfTI images, by their paths from the folder. */
  final Map<String, Scan> files = new LinkedHashMap<>();

  /** The scans in the scanner's own files, by study. */
  final Map<String, List<Scan>> studies = new LinkedHashMap<>();

  /** What could not be read or converted. */
  final List<Remark> failures = new ArrayList<>();

  final List<Remark> doubts = new ArrayList<>();

  private @Nullable Conversion conversion;

  FolderContents(Path folder, Path out, Progress listener) {
    for (Path file : ImageFiles.under(folder, out, false)) {
      files.put(ImageFiles.relative(folder, file), ScanFiles.open(file));
    }
    for (Path reconstruction : ParaVision.under(folder)) {
      try {
        ParaVision.named(reconstruction).forEach(this::add);
      } catch (InputException e) {
        failures.add(
            e.remark().withoutSubject().about(ImageFiles.relative(folder, reconstruction)));
      }
    }
    convert(folder, listener);
  }

  private void add(Scan scan) {
    studies
        .computeIfAbsent(
            Objects.requireNonNull(scan.origin.converted).study(), study -> new ArrayList<>())
        .add(scan);
  }

  private void convert(Path folder, Progress listener) {
    try {
      conversion = Conversion.ofFolder(folder, listener);
    } catch (InputException e) {
      if (files.isEmpty() && studies.isEmpty()) {
        throw e;
      }
      failures.add(e.remark());
      return;
    }
    // What is a warning to a scan that loses some files is the loss of a series here.
    conversion.failures.forEach(lost -> failures.add(lost.as(Refusal.BAD_FILE)));
    doubts.addAll(conversion.doubts);
    conversion.series().forEach(series -> add(ScanFiles.open(series.source, series)));
  }

  @Override
  public void close() {
    if (conversion != null) {
      conversion.close();
    }
  }
}
