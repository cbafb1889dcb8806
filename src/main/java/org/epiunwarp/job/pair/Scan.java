package org.epiunwarp.job.pair;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.text.AcqParams;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.pair.mean.VolumeGroups;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesView;
import org.jspecify.annotations.Nullable;

/** One direction's volumes, and what their files say of them, all on the first scan's grid. */
public final class Scan {
  public final ScanRequest request;

  /** Has NaN where the scan did not reach. */
  public final Series series;

  /** Which of the file's volumes these are: all, unless it holds several directions. */
  public final BitSet share;

  /** The volumes of {@link #series} to estimate from. Reading them may strike some out. */
  public final BitSet chosen;

  /** Of {@link #stored}. */
  public final Sidecar sidecar;

  /** The same volumes on their own grid. */
  final Series stored;

  /** It is refined as more becomes known, and {@link #series} follows. */
  Regridding regridding;

  private final @Nullable Option volumesOption;
  private final @Nullable AcqParams row;
  private final GradientTable table;

  Scan(Share part, @Nullable Option volumesOption, Series first, Remarks remarks) {
    request = part.request;
    share = part.volumes;
    row = part.row;
    this.volumesOption = volumesOption;
    stored = SeriesView.select(part.file, share);
    regridding = Regridding.of(stored, first);
    series = SeriesView.following(() -> regridding.view(stored));
    Sidecar read = row == null ? request.sidecar() : StatedDirection.unlessBroken(request::sidecar);
    sidecar = read == null ? Sidecar.EMPTY : read;
    table = request.gradients(part.file, remarks).select(share);
    remarks.addAll(table.remarks(name()));
    if (request.volumes != null) {
      chosen =
          VolumeChoice.parse(
              volumesOption == null ? name() : volumesOption, request.volumes, series.volumes());
    } else if (table.bValues() == null || series.volumes() == 1 || listsNoUnweighted()) {
      chosen = VolumeChoice.all(series.volumes());
    } else {
      chosen = table.unweighted();
    }
    if (table.withoutDirection().isEmpty()) {
      requireUnweighted(chosen);
    }
  }

  public String name() {
    return stored.name();
  }

  /** A short name for a page. */
  public String title() {
    return request.source == null ? name() : request.source.title();
  }

  /** The grid that the scan came on. */
  public Geometry storedGeometry() {
    return stored.geometry();
  }

  /**
   * Whether {@link #series} is interpolated, so that its NaN voxels need be no fault of the file.
   */
  public boolean isInterpolated() {
    return regridding.interpolates();
  }

  /** Whether it came with the first scan's voxels, in whatever order. */
  public boolean hasFirstsVoxels() {
    return regridding.hasSameVoxels();
  }

  /** In the scanner's mm, a voxel along an axis of the first scan, turned onto this scan's own. */
  public double[] worldStep(int axis) {
    Geometry grid = series.geometry();
    Geometry own = hasFirstsVoxels() ? grid : stored.geometry();
    PhaseEncoding along = grid.restate(new PhaseEncoding(axis, 1), own);
    double scale = along.polarity * grid.spacing()[axis] / own.spacing()[along.axis];
    return IntStream.range(0, 3)
        .mapToDouble(row -> scale * own.affine().get(row, along.axis))
        .toArray();
  }

  /** Along the first scan's axes. */
  public GradientTable gradients() {
    return table.turned(regridding::turn);
  }

  boolean isCorrectedAlready() {
    return CorrectedSeries.isMarked(stored, sidecar);
  }

  /** Whether the volumes are ours to choose, among more than one. */
  boolean hasAChoice() {
    return request.volumes == null
        && (chosen.cardinality() > 1 || !table.withoutDirection().isEmpty());
  }

  VolumeGroups groups() {
    return new VolumeGroups(stored, chosen, hasAChoice() ? table.withoutDirection() : new BitSet());
  }

  boolean listsNoUnweighted() {
    return table.bValues() != null && table.unweighted().isEmpty();
  }

  boolean usesLowShell() {
    return request.volumes == null && !listsNoUnweighted() && table.hasOnlyALowShell();
  }

  /** Where the table lists none, only a volume with no direction can be unweighted after all. */
  void requireUnweighted(BitSet volumes) {
    if (request.volumes == null
        && series.volumes() > 1
        && listsNoUnweighted()
        && !volumes.stream().allMatch(table.withoutDirection()::get)) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          request.bvalOr(name()),
          "no volume has a b-value of about 100 or less; the lowest is %d. Give a scan that has such a volume.%s",
          Math.round(table.lowest()),
          howToChoose());
    }
  }

  /** A further sentence, where the front has an option for it. */
  Phrase howToChoose() {
    return volumesOption == null || !request.volumesCanBeChosen
        ? Phrase.of("")
        : Phrase.of(" To choose the volumes yourself, use %s.", volumesOption);
  }

  @Nullable PhaseEncoding statedEncoding() {
    PhaseEncoding stated = row != null ? row.encoding : sidecar.phaseEncoding(stored.geometry());
    return stated == null ? null : regridding.apply(stated);
  }

  /** As if the scan had the first one's voxels, so that it still turns Hz into those. */
  @Nullable ReadoutTime statedReadout(int axis) {
    ReadoutTime own =
        row != null
            ? row.readout
            : sidecar.readoutTime(stored.geometry().size(regridding.sourceAxis(axis)));
    return own == null ? null : onGrid(own, axis);
  }

  ReadoutTime onGrid(ReadoutTime own, int axis) {
    return new ReadoutTime(name(), own.seconds * regridding.voxelRatio(axis), own.estimated);
  }
}
