package org.epiunwarp;

import java.util.Arrays;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.imglib.Pixels;
import org.epiunwarp.remark.Refusal;

/**
 * Corrects any number of volumes that share one scan's distortion. It is immutable, and may be used
 * from several threads.
 *
 * <pre>{@code
 * Warp warp = correction.firstWarp();
 * for (long t = 0; t < series.dimension(3); t++) {
 *   save(warp.apply(Views.hyperSlice(series, 3, t)));
 * }
 * }</pre>
 */
public final class Warp {
  final Resampler resampler;

  Warp(Resampler resampler) {
    this.resampler = resampler;
  }

  /**
   * The warp that gives {@code I(x + d)·(1 + d′)}.
   *
   * @param displacement d at voxel centres, in voxels
   * @param axis the dimension along which d acts
   */
  public static Warp of(RandomAccessibleInterval<? extends RealType<?>> displacement, int axis) {
    return of(displacement, axis, 1, HeadMotion.NONE, 1, 1, 1);
  }

  /**
   * The warp for another scan of the same head. A correction's second warp is {@code
   * of(displacement(), axis(), secondFactor(), motion(), voxelSize)}.
   *
   * @param factor that scan's displacement as a multiple of d, negative for the opposite direction
   * @param motion how the head had moved in that scan, which is undone
   * @param voxelSize in mm
   */
  public static Warp of(
      RandomAccessibleInterval<? extends RealType<?>> displacement,
      int axis,
      double factor,
      HeadMotion motion,
      double... voxelSize) {
    Pixels pixels = InputException.unless(() -> new Pixels(displacement, "The displacement"));
    Layout layout = InputException.unless(() -> pixels.layout(Pixels.voxelSize(voxelSize), axis));
    if (!Double.isFinite(factor)) {
      throw new InputException(
          Refusal.BAD_IMAGE.say("The displacement's factor must be finite, not " + factor + "."));
    }
    return new Warp(Resampler.of(layout, pixels.values, factor, motion.motion()));
  }

  /**
   * Corrects a volume. Signal is conserved, and non-negative input stays so. NaN and infinite
   * values count as zero.
   */
  public ArrayImg<FloatType, FloatArray> apply(
      RandomAccessibleInterval<? extends RealType<?>> volume) {
    return ArrayImgs.floats(resampler.apply(read(volume)), volume.dimensionsAsLongArray());
  }

  /** Corrects a mask or a label image: each voxel takes its nearest source's value, unscaled. */
  public ArrayImg<FloatType, FloatArray> applyToLabels(
      RandomAccessibleInterval<? extends RealType<?>> labels) {
    return ArrayImgs.floats(resampler.applyToLabels(read(labels)), labels.dimensionsAsLongArray());
  }

  boolean isLike(Warp other) {
    Layout layout = other.resampler.layout;
    return Arrays.equals(resampler.layout.size(), layout.size())
        && resampler.layout.axis() == layout.axis();
  }

  float[] read(RandomAccessibleInterval<? extends RealType<?>> volume) {
    return InputException.unless(() -> new Pixels(volume, "The image").fitting(resampler.layout))
        .values;
  }
}
