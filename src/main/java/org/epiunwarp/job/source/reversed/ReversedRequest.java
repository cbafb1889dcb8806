package org.epiunwarp.job.source.reversed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** The inputs that share a field. */
public final class ReversedRequest {
  final List<Scan> scans;
  @Nullable Path acqParams;
  boolean volumesCanBeChosen = true;

  public ReversedRequest(Path first, Path second) {
    this(Arrays.asList(ScanFiles.open(first), ScanFiles.open(second)));
  }

  /**
   * Takes two or more. One must be encoded against the first, and each of the others needs a known
   * direction with its polarity. Two may name one input: a DICOM series with both polarities, or a
   * file whose volumes {@link #acqParams} describes.
   */
  public ReversedRequest(List<Scan> scans) {
    if (scans.size() < 2) {
      throw new IllegalArgumentException("A field needs two scans");
    }
    this.scans = new ArrayList<>(scans);
  }

  /** FSL's table of directions and readout times, to be used instead of the sidecars. */
  public ReversedRequest acqParams(@Nullable Path file) {
    acqParams = file;
    return this;
  }

  /** For a front that has no option to choose volumes, so that no remark advises one. */
  public ReversedRequest withoutVolumesOption() {
    volumesCanBeChosen = false;
    return this;
  }

  /** The same with any DICOM or PAR/REC converted, for as long as {@code files} is open. */
  public ReversedRequest converted(ScanFiles files) {
    ReversedRequest readable =
        new ReversedRequest(ConvertedScans.of(scans, acqParams != null, files));
    readable.volumesCanBeChosen = volumesCanBeChosen;
    return readable.acqParams(acqParams);
  }

  /** Every file that a job may read, and so must not replace. */
  public List<Path> files() {
    List<Path> files = new ArrayList<>();
    scans.forEach(scan -> files.addAll(ImageNames.withCompanions(scan.origin.named)));
    if (acqParams != null) {
      files.add(acqParams);
    }
    return files;
  }
}
