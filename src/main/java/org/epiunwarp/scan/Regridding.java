package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * The way from one scan's grid to another's: a change of storage order where the voxels are the
 * same, and interpolation through the affines where they are not. Immutable.
 */
public final class Regridding {
  /** In voxels. Headers that were rounded differently lie closer than this. */
  public static final double ROUNDING = 0.02;

  private static final double LEAST_COVERAGE = 0.1;

  private final Geometry source;
  final Geometry target;

  /** Null unless the two have the same voxels. */
  private final @Nullable Reorientation order;

  /** Null if a change of order is all that it takes. */
  private final @Nullable Interpolation interpolation;

  private Regridding(
      Geometry source,
      Geometry target,
      @Nullable Reorientation order,
      @Nullable Interpolation interpolation) {
    this.source = source;
    this.target = target;
    this.order = order;
    this.interpolation = interpolation;
  }

  /** Unless the two have the same voxels, both must say where they lie. */
  public static Regridding between(Geometry from, Geometry to) {
    Reorientation order = Reorientation.find(from, to);
    return order != null && (order.mismatch() <= ROUNDING || !from.isOriented() || !to.isOriented())
        ? new Regridding(from, to, order, null)
        : new Regridding(from, to, null, new Interpolation(from, to));
  }

  /** Refuses grids that hardly overlap, or that differ and have no affines to be trusted. */
  public static Regridding of(Series source, Series target) {
    Geometry from = source.geometry();
    Geometry to = target.geometry();
    Regridding regridding = between(from, to);
    if (regridding.hasSameVoxels()) {
      return regridding;
    }
    String fault;
    if (!from.isOriented() || !to.isOriented()) {
      fault =
          "one does not say where it lies in the scanner. Give NIfTI files with affines, or two scans with the same matrix and voxel size.";
    } else if (regridding.coverage() < LEAST_COVERAGE) {
      fault =
          "they hardly overlap in the scanner. Give two scans of the same part of one session, with the affines that the scanner gave them.";
    } else if (sharesACorner(from, to)) {
      fault =
          "yet they have one affine, so one was cropped or padded, and its affine may not have followed. Give the scans as they were, or crop both alike.";
    } else {
      return regridding;
    }
    throw new InputException(
        Refusal.GRIDS_DIFFER.say(
            "The grids differ: %s has %s, %s has %s, and %s",
            target.name(), to, source.name(), from, fault));
  }

  /**
   * Whether two matrices have one affine. A scan that lacks its last slices does, but a scanner
   * keeps another matrix about the same centre, which moves the corner.
   */
  private static boolean sharesACorner(Geometry one, Geometry other) {
    Geometry resized = Geometry.of(other.size(), one.affine());
    Reorientation match = Reorientation.find(resized, other);
    return match != null
        && match.isIdentity()
        && match.mismatch() <= ROUNDING
        && IntStream.range(0, 3).filter(axis -> one.size(axis) != other.size(axis)).count() > 1;
  }

  /** Whether the two grids have the same voxels, in whatever order. */
  public boolean hasSameVoxels() {
    return order != null;
  }

  public boolean changesOrder() {
    return order != null && !order.isIdentity();
  }

  /** How far apart voxels lie that are taken for the same, in voxels. */
  public double mismatch() {
    return order == null ? 0 : order.mismatch();
  }

  /** The share of the target's voxels that the source has seen. */
  public double coverage() {
    return interpolation == null ? 1 : interpolation.coverage();
  }

  /** A direction of the source, as the target's index that runs most nearly like it. */
  public PhaseEncoding apply(PhaseEncoding encoding) {
    return source.restate(encoding, target);
  }

  /** The source's axis that runs most nearly along one of the target's. */
  public int sourceAxis(int axis) {
    return target.restate(new PhaseEncoding(axis, 1), source).axis;
  }

  /** How many of the target's voxels along an axis make one of the source's. */
  public double voxelRatio(int axis) {
    return order != null ? 1 : source.spacing()[sourceAxis(axis)] / target.spacing()[axis];
  }

  /** The angle between an axis of the target and the source's that is nearest to it. */
  public double tiltDegrees(int axis) {
    double cosine = Math.abs(source.frameTo(target).get(axis, sourceAxis(axis)));
    return order != null ? 0 : Math.toDegrees(Math.acos(Math.min(1, cosine)));
  }

  /** A vector along the source's axes, along the target's. */
  public double[] turn(double[] vector) {
    if (order != null) {
      return order.apply(vector);
    }
    Affine frames = source.frameTo(target);
    double[] origin = frames.apply(0, 0, 0);
    double[] turned = frames.apply(vector[0], vector[1], vector[2]);
    Arrays.setAll(turned, axis -> turned[axis] - origin[axis]);
    return turned;
  }

  /** The same, for a source that was displaced as a whole, by so many of the target's voxels. */
  public Regridding undoingShift(int axis, double voxels) {
    return new Regridding(source, target, order, interpolation().shifted(axis, voxels));
  }

  /**
   * The same, for a tilted source whose distortion is known. It ran along the source's own axis,
   * and is turned to run along the target's.
   *
   * @param displacement the source's, on the target's grid and in its voxels
   */
  public Regridding straightening(int axis, float[] displacement) {
    return new Regridding(source, target, order, interpolation().straightened(axis, displacement));
  }

  private Interpolation interpolation() {
    return interpolation != null ? interpolation : new Interpolation(source, target);
  }

  /** A volume of the source on the target's grid, with NaN where it has none. May be itself. */
  public float[] bring(float[] volume) {
    return bring(volume, false);
  }

  /** The same for a smooth image such as a field, whose nearest value serves beyond its edge. */
  public float[] extend(float[] volume) {
    return bring(volume, true);
  }

  private float[] bring(float[] volume, boolean extended) {
    if (interpolation != null) {
      return interpolation.apply(volume, new float[target.voxels()], extended);
    }
    return order == null || order.isIdentity()
        ? volume
        : order.apply(volume, new float[volume.length]);
  }

  /** A view of the source on the target's grid. */
  Series view(Series series) {
    Interpolation through = interpolation;
    if (order != null && through == null) {
      return order.apply(series);
    }
    return new SeriesView(series, target, series.volumes()) {
      @Override
      public Header header() {
        return order != null
            ? series.header().reoriented(order, source)
            : resliced(series.header());
      }

      @Override
      public Reader open() {
        float[] stored = new float[source.voxels()];
        return reading((reader, into) -> interpolation().apply(reader.read(stored), into, false));
      }
    };
  }

  /** New slices mix the times of the old. */
  private Header resliced(Header header) {
    int[] axes = {header.frequencyAxis(), header.phaseAxis(), header.sliceAxis()};
    Arrays.setAll(axes, i -> axes[i] < 0 ? -1 : apply(new PhaseEncoding(axes[i], 1)).axis);
    return header
        .withAxes(axes[0], axes[1], axes[2])
        .withTiming(Header.SliceTiming.UNKNOWN, header.timeOffset());
  }
}
