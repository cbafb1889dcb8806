package org.epiunwarp;

import java.util.Collections;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.map.MapCause;
import org.epiunwarp.engine.map.MapEstimate;
import org.epiunwarp.engine.series.FieldFit;
import org.epiunwarp.engine.series.Reference;
import org.epiunwarp.engine.structural.Placed;
import org.epiunwarp.engine.structural.StructuralCause;
import org.epiunwarp.engine.structural.StructuralEstimate;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.imglib.Pixels;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Refused;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;

/**
 * Finds the field of a scan that has no reversed partner, from a gradient-echo map or a structural
 * scan.
 *
 * <pre>{@code
 * SingleScan.Result result = SingleScan.of(bold, boldAffine, 1).byStructural(t1, t1Affine);
 * Img<FloatType> corrected = result.warp().apply(bold);
 * }</pre>
 *
 * <p>An affine is three rows of four numbers, from voxel indices to mm in the scanner, as in NIfTI.
 * An instance is immutable, and the images are only read.
 */
public final class SingleScan {
  private final Pixels scan;
  private final double[] affine;
  private final Layout layout;
  private final Progress progress;

  private SingleScan(Pixels scan, double[] affine, Layout layout, Progress progress) {
    this.scan = scan;
    this.affine = affine;
    this.layout = layout;
    this.progress = progress;
  }

  /** Takes one volume, such as a b = 0 image, and the dimension of its phase encoding. */
  public static SingleScan of(
      RandomAccessibleInterval<? extends RealType<?>> volume, double[] affine, int axis) {
    return InputException.unless(
        () -> {
          Pixels scan = new Pixels(volume, "The scan");
          return new SingleScan(
              scan, affine.clone(), scan.layout(voxelSize(affine), axis), Progress.NONE);
        });
  }

  public SingleScan listener(ProgressListener follower) {
    return new SingleScan(
        scan, affine, layout, Progress.of(follower::progress, follower::isCancelled));
  }

  /** Infers the field from a T1- or T2-weighted scan. That is weaker than a measured one. */
  public Result byStructural(
      RandomAccessibleInterval<? extends RealType<?>> structural, double[] itsAffine) {
    return InputException.unless(
        () -> {
          Pixels pixels = new Pixels(structural, "The structural scan");
          StructuralEstimate estimate =
              new StructuralEstimate(
                  layout, scan.values, placed(pixels.values, pixels, itsAffine), 1, progress);
          estimate.remarks.add(StructuralCause.caveat());
          return new Result(estimate.displacement, this, estimate.remarks);
        });
  }

  /**
   * Unwraps and fits a map, and aligns it to the scan by its magnitude.
   *
   * @param phase the later echo's less the earlier's, in radians
   * @param echoGap the time between the echoes, in seconds
   * @param readout the scan's total readout time in seconds, negative if it is encoded against its
   *     index
   */
  public Result byMap(
      RandomAccessibleInterval<? extends RealType<?>> phase,
      RandomAccessibleInterval<? extends RealType<?>> magnitude,
      double[] mapAffine,
      double echoGap,
      double readout) {
    if (!(echoGap > 0 && echoGap < 1 && Math.abs(readout) > 0 && Math.abs(readout) < 1)) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "The echo gap is %s and the readout time %s. Give both in seconds, the first above 0 and the second not 0.",
              echoGap, readout));
    }
    return InputException.unless(
        () -> {
          Pixels map = new Pixels(phase, "The phase");
          Layout own = map.layout(voxelSize(mapAffine), 1);
          float[] head = new Pixels(magnitude, "The magnitude").fitting(own).values;
          MapEstimate estimate = new MapEstimate(own, map.values, 2 * Math.PI, head, progress);
          float[] voxels = new float[head.length];
          Rows.scale(voxels, (float) (readout / (2 * Math.PI * echoGap)), estimate.field);
          return aligned(
              placed(voxels, map, mapAffine), placed(head, map, mapAffine), estimate.remarks);
        });
  }

  /** The field follows the head to where it lies in the scan. */
  private Result aligned(Placed field, Placed magnitude, Remarks remarks) {
    float[] stated = layout.toFlat(field.extendedTo(layout.grid));
    FieldFit fit =
        FieldFit.of(
                Resampler.of(layout, stated, 1, RigidMotion.NONE),
                new Reference(layout, layout.toFlat(magnitude.extendedTo(layout.grid)), 2),
                scan.values,
                1)
            .orElse(null);
    if (fit == null || !fit.isFound(false)) {
      remarks.add(FieldFit.unlike());
      return new Result(stated, this, remarks);
    }
    if (!fit.admits(1)) {
      remarks.add(
          MapCause.MAP_MISFITS.say(
              "The scan is distorted %s times as far as the map says. Check the readout time, its sign, and the echo gap.",
              Numbers.text(fit.share(), 2)));
      return new Result(stated, this, remarks);
    }
    RigidMotion moved = fit.moved(1, 0).orElse(RigidMotion.NONE).in(layout);
    return new Result(
        layout.toFlat(field.after(moved.inverse()).extendedTo(layout.grid)), this, remarks);
  }

  private Placed placed(float[] values, Pixels like, double[] itsAffine) {
    voxelSize(itsAffine);
    return Placed.of(values, like.size(), itsAffine, layout, affine);
  }

  private static double[] voxelSize(double[] affine) {
    if (affine.length != 12) {
      throw new Refused(
          Refusal.BAD_IMAGE,
          "An affine has 12 numbers, not %d. Give its first three rows.",
          affine.length);
    }
    return Pixels.voxelSize(Placed.spacing(affine));
  }

  /** A field on the scan's grid. */
  public static final class Result {
    private final float[] displacement;
    private final long[] dimensions;
    private final Warp warp;
    private final Remarks remarks;

    private Result(float[] displacement, SingleScan of, Remarks remarks) {
      this.displacement = displacement;
      this.remarks = remarks;
      dimensions = of.scan.dimensions;
      warp = new Warp(Resampler.of(of.layout, displacement, 1, RigidMotion.NONE));
    }

    /** As {@link Correction#displacement}. */
    public ArrayImg<FloatType, FloatArray> displacement() {
      return ArrayImgs.floats(displacement, dimensions);
    }

    /** Corrects the scan, and the other volumes of its series. */
    public Warp warp() {
      return warp;
    }

    /** Reasons to doubt the result, in sentences. */
    public List<String> warnings() {
      return Collections.unmodifiableList(remarks.texts(Severity.WARNING, Spelling.STANDARD));
    }

    public List<String> notes() {
      return Collections.unmodifiableList(remarks.texts(Severity.NOTE, Spelling.STANDARD));
    }
  }
}
