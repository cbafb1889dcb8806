package org.epiunwarp.job.pair;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/**
 * Two or more inputs that share a field, and what the user says of them. A null leaves the matter
 * to their files.
 */
public final class PairRequest {
  final List<ScanRequest> scans;
  @Nullable String phaseEncoding;
  @Nullable Integer phaseAxis;
  @Nullable Path acqParams;

  public PairRequest(Path first, Path second) {
    this(new ScanRequest(first), new ScanRequest(second));
  }

  /**
   * The two may name one input: a DICOM series with both polarities, or a file whose volumes {@link
   * #acqParams} describes.
   */
  public PairRequest(ScanRequest first, ScanRequest second) {
    this(Arrays.asList(first, second));
  }

  /**
   * Any number from two. One of them must be encoded against the first, and it becomes the second.
   * Each of the others needs a known direction, with its polarity.
   */
  public PairRequest(List<ScanRequest> scans) {
    if (scans.size() < 2) {
      throw new IllegalArgumentException("A field needs two scans");
    }
    this.scans = new ArrayList<>(scans);
  }

  /** The first scan's direction, such as {@code j-}. The second is then taken as its opposite. */
  public PairRequest phaseEncoding(@Nullable String direction) {
    phaseEncoding = direction;
    return this;
  }

  /** The first scan's axis alone: 0, 1 or 2. Its polarity is still that of the files, if any. */
  public PairRequest phaseAxis(@Nullable Integer axis) {
    phaseAxis = axis;
    return this;
  }

  /** FSL's table of directions and readout times, to be used instead of the sidecars. */
  public PairRequest acqParams(@Nullable Path file) {
    acqParams = file;
    return this;
  }

  /** The same with any DICOM or PAR/REC converted, for as long as {@code files} is open. */
  public PairRequest converted(ScanFiles files) {
    return new PairRequest(ConvertedScans.of(scans, acqParams != null, files))
        .phaseEncoding(phaseEncoding)
        .phaseAxis(phaseAxis)
        .acqParams(acqParams);
  }

  /** Every file that a job may read, and so must not replace. */
  public List<Path> files() {
    List<Path> files = new ArrayList<>();
    scans.forEach(scan -> files.addAll(ImageNames.withCompanions(scan.file)));
    if (acqParams != null) {
      files.add(acqParams);
    }
    return files;
  }
}
