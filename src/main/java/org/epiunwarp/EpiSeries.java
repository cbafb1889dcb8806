package org.epiunwarp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.series.Run;
import org.epiunwarp.engine.series.Slices;
import org.epiunwarp.engine.series.Track;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.remark.Refusal;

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

  /** The engine's view of it. */
  Run in(Layout layout, Slices slices) {
    Distortion distortion = warp.distortion.on(layout.grid);
    int[] axes = layout.axes();
    IntFunction<Track> track =
        v -> {
          double[] vector = new double[3];
          Arrays.setAll(vector, a -> v < directions.length ? directions[v][axes[a]] : 0);
          boolean out = Arrays.stream(leftOut).anyMatch(index -> index == v);
          return new Track(
              v < bValues.length ? bValues[v] : 0, vector, out, distortion.motion, slices.count);
        };
    int count = count();
    if (count == 0 || (bValues.length > 0 && count != bValues.length)) {
      throw new InputException(
          Refusal.BAD_TABLE.say(
              "The series has %d volumes and %d gradients. Give a series with one for each volume.",
              count, bValues.length));
    }
    Iterable<Volume> converted =
        () ->
            StreamSupport.stream(volumes.spliterator(), false)
                .map(image -> warp.toVolume(image).withGrid(layout.grid))
                .iterator();
    return new Run(
        converted,
        distortion,
        IntStream.range(0, count).mapToObj(track).collect(Collectors.toList()));
  }

  /** A collection knows its size. Any other source must be read to the end for it. */
  private int count() {
    return volumes instanceof Collection
        ? ((Collection<?>) volumes).size()
        : (int) StreamSupport.stream(volumes.spliterator(), false).count();
  }
}
