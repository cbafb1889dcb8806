package org.epiunwarp.scan;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.epiunwarp.InputException;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remarks;
import org.jspecify.annotations.Nullable;

/**
 * A series of volumes on its own grid, and all that is known of it. Every job takes these, from
 * whatever file or window. Each part is read when it is first asked for, and may then be refused.
 * Immutable.
 */
public final class Scan {
  public final Origin origin;

  private Overrides overrides = Overrides.NONE;
  private Lazy<Series> series;
  private Lazy<Sidecar> sidecar;
  private Lazy<GradientTable> gradients;
  private Function<Series, GradientTable> tableFor;

  /** Set once it has left the grid that it was stored on. */
  private int sliceAxis = -1;

  private @Nullable VolumeLabels labels;

  /** Takes gradients along the series' own axes. */
  public Scan(
      Origin origin,
      Supplier<Series> series,
      Supplier<Sidecar> sidecar,
      Function<Series, GradientTable> gradients) {
    Lazy<Series> opened = new Lazy<>(series);
    this.origin = origin;
    tableFor = gradients;
    this.series = opened;
    this.sidecar = new Lazy<>(sidecar);
    this.gradients = new Lazy<>(() -> gradients.apply(opened.get()));
  }

  /** A series of which nothing more is known. */
  public static Scan of(Series series) {
    return new Scan(
        Origin.ofOpen(series.name()), () -> series, () -> Sidecar.EMPTY, any -> GradientTable.NONE);
  }

  public Series series() {
    return series.get();
  }

  /** What to call it in a message. */
  public String name() {
    return series().name();
  }

  public Geometry geometry() {
    return series().geometry();
  }

  public int volumes() {
    return series().volumes();
  }

  public Sidecar sidecar() {
    return sidecar.get();
  }

  public GradientTable gradients() {
    return gradients.get();
  }

  public Overrides overrides() {
    return overrides;
  }

  public ImageKind kind() {
    return ImageKind.of(sidecar(), origin.stem());
  }

  public Purpose purpose() {
    Sidecar known = unlessBroken(this::sidecar);
    return Purpose.of(known == null ? Sidecar.EMPTY : known, origin.stem());
  }

  /** The user's word, else its header's. */
  public Values values() {
    Values said = overrides.values();
    return said != null ? said : Values.declaredBy(sidecar(), origin.stem(), this::volumes);
  }

  /** Whether a field, a motion or a polarity can be told from its values. */
  public boolean showsAnatomy() {
    return values() == Values.SIGNAL
        && (kind() == ImageKind.MAGNITUDE || kind() == ImageKind.DERIVED);
  }

  /** Such as "a phase image". */
  public String nature() {
    Values values = values();
    return values == Values.SIGNAL
        ? kind().words
        : values == Values.LABELS ? "a mask or labels" : "a measured quantity";
  }

  /** What each volume is. The first call may have to read them. */
  public VolumeLabels labels(Progress progress) {
    return labels(series(), progress);
  }

  /** The same, from a copy of its series that is quicker to read. */
  public synchronized VolumeLabels labels(Series copy, Progress progress) {
    if (labels == null) {
      labels = new VolumeLabels(copy, gradients(), purpose(), progress);
    }
    return labels;
  }

  /** As its files give it, whatever the user says. */
  public @Nullable PhaseEncoding statedDirection() {
    return sidecar().phaseEncoding(geometry());
  }

  /** The user's word, else its files'. Null if nothing gives even the axis. */
  public @Nullable PhaseEncoding direction() {
    if (overrides.direction != null) {
      return PhaseEncoding.parse(Option.PE, overrides.direction, geometry());
    }
    return overrides.axis == null
        ? statedDirection()
        : new PhaseEncoding(overrides.axis, 0).signedBy(unlessBroken(this::statedDirection));
  }

  /** As its files give it, if it is encoded along that axis. */
  public @Nullable ReadoutTime statedReadout(int axis) {
    return sidecar().readoutTime(geometry().size(axis));
  }

  /** The user's word, else its files'. */
  public @Nullable ReadoutTime readout(int axis) {
    Double given = overrides.readout();
    return given == null ? statedReadout(axis) : new ReadoutTime(Option.READOUT, given, false);
  }

  /** Whether its readout time is given as 0, which says that it has no distortion. */
  public boolean isUndistorted() {
    Double given = overrides.readout();
    Sidecar known = unlessBroken(this::sidecar);
    return given != null ? given == 0 : known != null && known.number("TotalReadoutTime", 1) == 0;
  }

  /** An option is the way out of a bad value in a file, so the value must not stop it. */
  public static <T> @Nullable T unlessBroken(Supplier<@Nullable T> stated) {
    try {
      return stated.get();
    } catch (InputException overridden) {
      return null;
    }
  }

  /** The header's word, else the sidecar's, else the third axis as stored. */
  public int sliceAxis() {
    int known = sliceAxis >= 0 ? sliceAxis : series().header().sliceAxis();
    if (known >= 0) {
      return known;
    }
    List<String> texts = sidecar().texts(Sidecar.SLICE_DIRECTION);
    int stated = texts.isEmpty() ? -1 : "ijk".indexOf(texts.get(0).charAt(0));
    return stated < 0 ? 2 : stated;
  }

  /** Whether the two could be echoes or parts of one run. */
  public boolean hasShapeOf(Scan other) {
    return volumes() == other.volumes() && geometry().isSameAs(other.geometry());
  }

  public Scan with(Overrides said) {
    return changed(copy -> copy.overrides = said);
  }

  public Scan with(Sidecar other) {
    return changed(copy -> copy.sidecar = new Lazy<>(() -> other));
  }

  public Scan with(GradientTable table) {
    return withGradients(any -> table);
  }

  /** With a table that is read once the number of its volumes is settled. */
  public Scan withGradients(Function<Series, GradientTable> table) {
    return changed(
        copy -> {
          copy.tableFor = table;
          copy.gradients = new Lazy<>(() -> table.apply(series()));
        });
  }

  /** A plain stack, cut into volumes of so many slices. */
  Scan cut(int slices) {
    return viewing(stack -> SeriesView.cut(stack, slices)).withGradients(tableFor);
  }

  /** With its voxels reversed along an axis, and its geometry and gradients as they were. */
  public Scan mirrored(int axis) {
    return viewing(stored -> SeriesView.mirrored(stored, axis));
  }

  /** With another view of the same volumes. */
  public Scan viewing(UnaryOperator<Series> view) {
    return changed(copy -> copy.series = new Lazy<>(() -> view.apply(series())));
  }

  /** With any {@link Overflow} mended as it is read, which is then said. */
  public Scan mended(Remarks remarks) {
    return viewing(
        stored ->
            SeriesView.changing(
                stored,
                volume -> {
                  if (Overflow.spoils(volume) && showsAnatomy()) {
                    Overflow.mend(volume);
                    remarks.add(
                        ValueCause.VALUES_OVERFLOWED
                            .say(
                                "its brightest voxels are negative, as when unsigned values are stored as signed and overflow. They were read as unsigned. Other programs will misread the file, so convert it again.")
                            .about(name()));
                  }
                }));
  }

  /** The first unweighted volume, or else the first. */
  public int clearestVolume() {
    return Math.max(0, gradients().unweighted().nextSetBit(0));
  }

  /** Reads one volume. */
  public float[] volume(int number) {
    BitSet one = new BitSet();
    one.set(number);
    return SeriesView.select(series(), one).firstVolume();
  }

  /** Some of its volumes, in their order. */
  public Scan select(BitSet volumes) {
    return viewing(all -> SeriesView.select(all, volumes)).with(gradients().select(volumes));
  }

  /** The same on another grid, whose axes its sidecar and its gradients then follow. */
  public Scan on(Regridding regridding) {
    return viewing(regridding::view)
        .with(sidecar().restated(geometry(), regridding.target))
        .with(gradients().turned(regridding::turn))
        .changed(copy -> copy.sliceAxis = regridding.apply(new PhaseEncoding(sliceAxis(), 1)).axis);
  }

  private Scan changed(Consumer<Scan> change) {
    Scan copy = new Scan(origin, this::series, this::sidecar, any -> gradients());
    copy.overrides = overrides;
    copy.tableFor = tableFor;
    copy.sliceAxis = sliceAxis;
    change.accept(copy);
    return copy;
  }
}
