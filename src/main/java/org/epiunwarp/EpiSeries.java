package org.epiunwarp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.StreamSupport;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.series.Trajectory;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/** One scan's volumes and what is known of them, for a {@link Realigner}. It is immutable. */
public final class EpiSeries {
  final Warp warp;

  private final Iterable<? extends RandomAccessibleInterval<? extends RealType<?>>> volumes;
  private double[] bValues = {};
  private double[][] directions = {};
  private int[] leftOut = {};

  private EpiSeries(
      Iterable<? extends RandomAccessibleInterval<? extends RealType<?>>> volumes, Warp warp) {
    this.volumes = volumes;
    this.warp = warp;
  }

  /** Takes an image whose fourth dimension counts the volumes, and the warp that corrects them. */
  public static <T extends RealType<T>> EpiSeries ofImage(
      RandomAccessibleInterval<T> series, Warp warp) {
    List<RandomAccessibleInterval<T>> volumes = new ArrayList<>();
    if (series.numDimensions() < 4) {
      volumes.add(series);
    } else {
      for (long t = series.min(3); t <= series.max(3); t++) {
        volumes.add(Views.hyperSlice(series, 3, t));
      }
    }
    return of(volumes, warp);
  }

  /**
   * Takes volumes that are read in order, up to three times, so that a long series need not fit in
   * memory. Each is copied before the next is asked for.
   */
  public static EpiSeries of(
      Iterable<? extends RandomAccessibleInterval<? extends RealType<?>>> volumes, Warp warp) {
    return new EpiSeries(volumes, warp);
  }

  /**
   * Makes it a diffusion series.
   *
   * @param b each volume's b-value, in s/mm²
   * @param vectors each volume's gradient along the image's dimensions 0, 1 and 2, of any length,
   *     or zero. In an FSL .bvec file, x may be negated.
   */
  public EpiSeries gradients(double[] b, double[][] vectors) {
    if (b.length != vectors.length
        || Arrays.stream(vectors).anyMatch(vector -> vector.length != 3)) {
      throw new InputException(
          Refusal.BAD_TABLE.say(
              "Give one b-value and one gradient of three numbers for each volume."));
    }
    EpiSeries copy = leaveOut(leftOut);
    copy.bValues = b.clone();
    copy.directions = Arrays.stream(vectors).map(double[]::clone).toArray(double[][]::new);
    return copy;
  }

  /** Keeps volumes out of the fit, such as trace images. Each takes the pose of the one before. */
  public EpiSeries leaveOut(int... indices) {
    EpiSeries copy = new EpiSeries(volumes, warp);
    copy.bValues = bValues;
    copy.directions = directions;
    copy.leftOut = indices.clone();
    return copy;
  }

  /** The engine's view of it, with that voxel size or else its warp's. */
  Trajectory trajectory(double @Nullable [] voxelSize, int sliceAxis) {
    int count = count();
    if (count == 0 || (bValues.length > 0 && count != bValues.length)) {
      throw new InputException(
          Refusal.BAD_TABLE.say(
              "The series has %d volumes and %d gradients. Give a series with one for each volume.",
              count, bValues.length));
    }
    Layout own = warp.resampler.layout;
    Layout layout = voxelSize == null ? own : new Layout(own.size(), voxelSize, own.axis());
    BitSet out = new BitSet();
    Arrays.stream(leftOut).filter(index -> index >= 0 && index < count).forEach(out::set);
    return new Trajectory(
        step -> volumes.forEach(image -> step.accept(warp.read(image))),
        new Resampler(layout, warp.resampler.distortion.on(layout.grid)),
        sliceAxis,
        Arrays.copyOf(bValues, count),
        bValues.length > 0 ? directions : new double[count][3],
        out);
  }

  /** A unit vector, or zero. */
  double[] direction(int volume) {
    double[] vector = volume < directions.length ? directions[volume] : new double[3];
    double length = Vectors.length(vector);
    return Arrays.stream(vector)
        .map(part -> length > 0 && Double.isFinite(length) ? part / length : 0)
        .toArray();
  }

  /** A collection knows its size. Any other source must be read to the end for it. */
  private int count() {
    return volumes instanceof Collection
        ? ((Collection<?>) volumes).size()
        : (int) StreamSupport.stream(volumes.spliterator(), false).count();
  }
}
