package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.Locale;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.remark.Numbers;

/** The size of a volume, and where its voxels lie. */
public final class Geometry {
  static final int MILLIMETRES = 2;
  private static final int SCANNER_CODE = 1;

  private final int[] size;

  // Both of NIfTI's transforms and its length unit are kept, so that an output has its input's.
  public final Affine qform;
  public final int qformCode;
  public final Affine sform;
  public final int sformCode;
  public final int unitCode;

  public Geometry(
      int[] size, Affine qform, int qformCode, Affine sform, int sformCode, int unitCode) {
    this.size = size.clone();
    this.qform = qform;
    this.qformCode = qformCode;
    this.sform = sform;
    this.sformCode = sformCode;
    this.unitCode = unitCode;
  }

  /** Voxels at known places in the scanner. */
  public static Geometry of(int[] size, Affine voxelToWorld) {
    return new Geometry(size, voxelToWorld, SCANNER_CODE, voxelToWorld, SCANNER_CODE, MILLIMETRES);
  }

  /** Voxels of known size in mm, whose place and orientation are unknown. */
  public static Geometry unoriented(int[] size, double[] spacing) {
    Affine centred = centred(size, spacing);
    return new Geometry(size, centred, 0, centred, 0, MILLIMETRES);
  }

  /** What Analyze assumed, and NiBabel and FSL still do: the first index runs right to left. */
  public static Affine centred(int[] size, double[] spacing) {
    return Affine.scaling(-spacing[0], spacing[1], spacing[2]).after(fromMiddle(size));
  }

  /** Moves the origin of the voxel indices to the middle of a volume. */
  public static Affine fromMiddle(int[] size) {
    return Affine.rigid(
        new double[3],
        new double[] {(1 - size[0]) / 2.0, (1 - size[1]) / 2.0, (1 - size[2]) / 2.0});
  }

  public static double millimetresPer(int unitCode) {
    return unitCode == 1 ? 1000 : unitCode == 3 ? 0.001 : 1;
  }

  public int[] size() {
    return size.clone();
  }

  public int size(int axis) {
    return size[axis];
  }

  public int voxels() {
    return size[0] * size[1] * size[2];
  }

  /** From voxel indices to mm, with x to the right, y to the front and z up. */
  public Affine affine() {
    return sformCode > 0 ? sform : qform;
  }

  /** Whether the two have the same voxels in the same order, but for rounding. */
  public boolean isSameAs(Geometry other) {
    Reorientation match = Reorientation.find(this, other);
    return match != null && match.isIdentity();
  }

  /**
   * An uncalibrated image has only its size to go by, so it is taken to lie as another of that
   * size.
   */
  public Geometry orLike(Geometry other) {
    return !(isOriented() && other.isOriented()) && Arrays.equals(size, other.size) ? other : this;
  }

  public Layout layout(int axis) {
    return new Layout(size, spacing(), axis);
  }

  /** The voxel size in mm. */
  public double[] spacing() {
    return affine().stepLengths();
  }

  /** Whether the affine says more than the voxel size. */
  public boolean isOriented() {
    return qformCode > 0 || sformCode > 0;
  }

  /** From mm along this grid's axes, counted from its middle, to the scanner's. */
  public Affine frameToWorld() {
    double[] mm = spacing();
    return affine().after(Affine.scaling(mm[0], mm[1], mm[2]).after(fromMiddle(size)).inverse());
  }

  /** From mm along this grid's axes, counted from its middle, to the same of another. */
  public Affine frameTo(Geometry other) {
    return isOriented() && other.isOriented()
        ? other.frameToWorld().inverse().after(frameToWorld())
        : Affine.scaling(1, 1, 1);
  }

  /** The index of another grid that runs most nearly as one of this grid does. */
  public PhaseEncoding restate(PhaseEncoding index, Geometry other) {
    Affine frames = other.frameTo(this);
    int axis = frames.axisAlong(index.axis);
    return new PhaseEncoding(
        axis, frames.get(index.axis, axis) > 0 ? index.polarity : -index.polarity);
  }

  /** Such as "72 x 72 x 39 voxels of 3 x 3 x 3 mm". */
  @Override
  public String toString() {
    double[] mm = spacing();
    return String.format(
        Locale.ROOT,
        "%d x %d x %d voxels of %s x %s x %s mm",
        size[0],
        size[1],
        size[2],
        Numbers.text(mm[0], 4),
        Numbers.text(mm[1], 4),
        Numbers.text(mm[2], 4));
  }
}
