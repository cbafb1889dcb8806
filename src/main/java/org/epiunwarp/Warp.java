package org.epiunwarp;

import java.util.Arrays;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RepeatedWarp;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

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
  final int[] size;
  final Layout layout;
  final Distortion distortion;

  /** Made for the first volume. */
  private @Nullable RepeatedWarp repeated;

  Warp(int[] size, Layout layout, Distortion distortion) {
    this.size = size;
    this.layout = layout;
    this.distortion = distortion;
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
    Pixels pixels = new Pixels(displacement, "The displacement");
    Layout layout = pixels.layout(Pixels.voxelSize(voxelSize), axis);
    if (!Double.isFinite(factor)) {
      throw new InputException(
          Refusal.BAD_IMAGE.say("The displacement's factor must be finite, not " + factor + "."));
    }
    Volume centres = layout.toVolume(pixels.values);
    return new Warp(pixels.size(), layout, Distortion.of(centres, factor, motion.in(layout)));
  }

  /**
   * Corrects a volume. Signal is conserved, and non-negative input stays so. NaN and infinite
   * values count as zero.
   */
  public ArrayImg<FloatType, FloatArray> apply(
      RandomAccessibleInterval<? extends RealType<?>> volume) {
    Pixels pixels = read(volume);
    if (distortion.motion.isNone() && distortion.offset == 0) {
      return Pixels.image(repeated().undo(pixels.values), pixels.dimensions);
    }
    return publish(distortion.undo(layout.toVolume(pixels.values)), pixels);
  }

  private synchronized RepeatedWarp repeated() {
    if (repeated == null) {
      repeated = new RepeatedWarp(layout, distortion);
    }
    return repeated;
  }

  /** Corrects a mask or a label image: each voxel takes its nearest source's value, unscaled. */
  public ArrayImg<FloatType, FloatArray> applyToLabels(
      RandomAccessibleInterval<? extends RealType<?>> labels) {
    Pixels pixels = read(labels);
    return publish(distortion.undoNearest(layout.toVolume(pixels.values)), pixels);
  }

  boolean isLike(Warp other) {
    return Arrays.equals(size, other.size) && Arrays.equals(layout.axes(), other.layout.axes());
  }

  Volume toVolume(RandomAccessibleInterval<? extends RealType<?>> volume) {
    return layout.toVolume(read(volume).values);
  }

  private Pixels read(RandomAccessibleInterval<? extends RealType<?>> volume) {
    Pixels pixels = new Pixels(volume, "The image");
    if (!Arrays.equals(pixels.size(), size)) {
      throw new InputException(
          Refusal.BAD_IMAGE.say(
              "The image is %s, but the field is %s x %s x %s. Bring them to one grid first.",
              pixels.describe(), size[0], size[1], size[2]));
    }
    return pixels;
  }

  private ArrayImg<FloatType, FloatArray> publish(Volume volume, Pixels like) {
    return Pixels.image(layout.toFlat(volume), like.dimensions);
  }
}
