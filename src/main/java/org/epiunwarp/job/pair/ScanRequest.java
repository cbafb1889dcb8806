package org.epiunwarp.job.pair;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Objects;
import java.util.function.Supplier;
import org.epiunwarp.InputException;
import org.epiunwarp.format.ScanFile;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/** One input, and what the user says of it. A null leaves the matter to its files. */
public final class ScanRequest {
  /** As it was named. Empty for a scan that is open already. */
  public final Path file;

  /** Null for a scan that is open already. */
  public final @Nullable ScanFile source;

  public final @Nullable Series open;
  @Nullable Double readout;
  @Nullable String volumes;
  boolean volumesCanBeChosen = true;
  private @Nullable Sidecar sidecar;
  private @Nullable Path bval;
  private @Nullable Path bvec;
  private @Nullable GradientTable gradients;

  /** An image file, a DICOM file, a PAR/REC pair, or the folder of a DICOM series. */
  public ScanRequest(Path file) {
    this(new ScanFile(file));
  }

  /** A scan that may have been converted already. */
  public ScanRequest(ScanFile source) {
    file = source.named;
    this.source = source;
    open = null;
  }

  /** A scan that is open already, as in ImageJ. No files are looked for beside it. */
  public ScanRequest(Series open) {
    file = Paths.get("");
    source = null;
    this.open = open;
  }

  /** Replaces the sidecar beside the image, as one merged from a dataset's folders does. */
  public ScanRequest sidecar(@Nullable Sidecar merged) {
    sidecar = merged;
    return this;
  }

  Sidecar sidecar() {
    return sidecar != null ? sidecar : source == null ? Sidecar.EMPTY : source.sidecar();
  }

  /** Replaces the .bval file beside the image. */
  public ScanRequest bval(@Nullable Path inherited) {
    bval = inherited;
    return this;
  }

  /** Replaces the .bvec file beside the image. */
  public ScanRequest bvec(@Nullable Path inherited) {
    bvec = inherited;
    return this;
  }

  /** Replaces both, with a row for each volume. */
  public ScanRequest gradients(@Nullable GradientTable table) {
    gradients = table;
    return this;
  }

  /** A table that the choice of volumes does not rest on is only warned of, if it is unusable. */
  GradientTable gradients(Series series, Remarks remarks) {
    if (gradients != null) {
      return gradients;
    }
    Path values = bvalFile();
    Path vectors = bvec != null || source == null ? bvec : Gradients.bvecBeside(source.image);
    Supplier<GradientTable> valuesAlone = () -> GradientTable.read(values, null, series);
    GradientTable least =
        series.volumes() > 1 && volumes == null
            ? valuesAlone.get()
            : StatedDirection.unlessBroken(() -> valuesAlone.get());
    try {
      return GradientTable.read(values, vectors, series);
    } catch (InputException unusable) {
      remarks.add(
          PairCause.TABLE_UNUSABLE.say("%s The results are without it.", unusable.remark()));
      return least == null ? GradientTable.NONE : least;
    }
  }

  public ScanRequest readout(@Nullable Double seconds) {
    readout = seconds;
    return this;
  }

  /** The volumes to estimate from, counted from 0, such as {@code 0,4-6}. */
  public ScanRequest volumes(@Nullable String list) {
    volumes = list;
    return this;
  }

  /** For a front that has no option for {@link #volumes}, so that no remark advises one. */
  public ScanRequest withoutVolumesOption() {
    volumesCanBeChosen = false;
    return this;
  }

  Series series() {
    return open != null ? open : Objects.requireNonNull(source).open();
  }

  Object bvalOr(String name) {
    Path found = source != null && source.converted != null ? null : bvalFile();
    return found == null ? name : found;
  }

  private @Nullable Path bvalFile() {
    return bval != null || source == null ? bval : Gradients.bvalBeside(source.image);
  }

  boolean isSameAs(ScanRequest other) {
    return (source != null && other.source != null)
        ? source.image.equals(other.source.image)
        : (open != null && open.equals(other.open));
  }

  /** The same wishes, for what the input turned out to be. */
  ScanRequest of(ScanFile converted) {
    ScanRequest request =
        new ScanRequest(converted).sidecar(sidecar).readout(readout).volumes(volumes);
    request.volumesCanBeChosen = volumesCanBeChosen;
    return request.bval(bval).bvec(bvec).gradients(gradients);
  }

  /** For a further scan in the same file. */
  ScanRequest withoutOptions() {
    return open != null
        ? new ScanRequest(open).sidecar(sidecar).gradients(gradients)
        : of(Objects.requireNonNull(source)).readout(null).volumes(null);
  }
}
