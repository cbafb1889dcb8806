package org.epiunwarp.job.pair;

import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Two inputs, and what the user says of them. A null leaves the matter to their files. */
public final class PairRequest {
  final ScanRequest first;
  final ScanRequest second;
  @Nullable String phaseEncoding;
  @Nullable Path acqParams;

  public PairRequest(Path first, Path second) {
    this(new ScanRequest(first), new ScanRequest(second));
  }

  /** The two may name one file, if {@link #acqParams} says which of its volumes are which. */
  public PairRequest(ScanRequest first, ScanRequest second) {
    this.first = first;
    this.second = second;
  }

  /** The first scan's direction, such as {@code j-}. The second is then taken as its opposite. */
  public PairRequest phaseEncoding(@Nullable String direction) {
    phaseEncoding = direction;
    return this;
  }

  /** FSL's table of directions and readout times, to be used instead of the sidecars. */
  public PairRequest acqParams(@Nullable Path file) {
    acqParams = file;
    return this;
  }

  /** Every file that a job may read, and so must not replace. */
  public List<Path> files() {
    List<Path> files = ImageNames.withCompanions(first.file);
    files.addAll(ImageNames.withCompanions(second.file));
    if (acqParams != null) {
      files.add(acqParams);
    }
    return files;
  }
}
