package org.epiunwarp;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.epiunwarp.engine.series.Reference;
import org.epiunwarp.engine.series.SeriesFit;
import org.epiunwarp.engine.series.Trajectory;
import org.epiunwarp.imglib.Pixels;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * Finds the head's motion within a series and, in diffusion, its eddy currents and lost slices.
 *
 * <pre>{@code
 * EpiSeries series = EpiSeries.ofImage(dwi, correction.firstWarp()).gradients(b, vectors);
 * Realignment found = Realigner.of(series).voxelSize(2, 2, 2).reference(correction.combined()).run().get(0);
 * Img<FloatType> volume = found.apply(5, Views.hyperSlice(dwi, 3, 5));
 * }</pre>
 *
 * <p>An instance is immutable: each method gives a changed copy. Work runs on ImgLib2's {@code
 * Parallelization} executor, and the thread count changes no bit of a result.
 */
public final class Realigner {
  private final List<EpiSeries> series;
  private double @Nullable [] voxelSize;
  private @Nullable RandomAccessibleInterval<? extends RealType<?>> reference;
  private int sliceAxis = 2;
  private boolean replace = true;
  private ProgressListener listener = (fraction, stage) -> {};

  private Realigner(List<EpiSeries> series) {
    this.series = series;
  }

  /**
   * Takes series of one head on one grid, encoded along one axis. Both directions help each other.
   */
  public static Realigner of(EpiSeries... series) {
    if (series.length == 0
        || Arrays.stream(series).anyMatch(one -> !one.warp.isLike(series[0].warp))) {
      throw new InputException(
          Refusal.GRIDS_DIFFER.say(
              "Give one series, or several of one size and one phase-encoding axis."));
    }
    return new Realigner(Arrays.asList(series.clone()));
  }

  /** Sets the voxel's edges in mm. Unless set, they are those that the warp was made with. */
  public Realigner voxelSize(double... mm) {
    return with(copy -> copy.voxelSize = InputException.unless(() -> Pixels.voxelSize(mm)));
  }

  /**
   * Sets a corrected image of the head as it lay for the field, of any contrast. The series is then
   * brought to it. Without one, the head is taken to start where the warp has it.
   */
  public Realigner reference(RandomAccessibleInterval<? extends RealType<?>> image) {
    return with(copy -> copy.reference = image);
  }

  /** Sets the dimension that counts the slices. It is 2 unless set. */
  public Realigner sliceAxis(int dimension) {
    if (dimension < 0 || dimension > 2) {
      throw new InputException(
          Refusal.BAD_OPTION.say("The slice axis must be 0, 1 or 2, not %d.", dimension));
    }
    return with(copy -> copy.sliceAxis = dimension);
  }

  /** Sets whether lost slices are replaced by their prediction, as they are unless set. */
  public Realigner replaceLostSlices(boolean on) {
    return with(copy -> copy.replace = on);
  }

  public Realigner listener(ProgressListener follower) {
    return with(copy -> copy.listener = follower);
  }

  private Realigner with(Consumer<Realigner> change) {
    Realigner copy = new Realigner(series);
    copy.voxelSize = voxelSize;
    copy.reference = reference;
    copy.sliceAxis = sliceAxis;
    copy.replace = replace;
    copy.listener = listener;
    change.accept(copy);
    return copy;
  }

  /**
   * Does the work, and gives a result for each series.
   *
   * @throws InputException if a series does not fit its warp or its gradients
   * @throws java.util.concurrent.CancellationException if the listener cancels
   */
  public List<Realignment> run() {
    List<Trajectory> found =
        series.stream()
            .map(one -> one.trajectory(voxelSize, sliceAxis))
            .collect(Collectors.toList());
    Progress progress = Progress.of(listener::progress, listener::isCancelled).part(0, 1);
    SeriesFit.run(
        found,
        reference == null
            ? null
            : new Reference(
                found.get(0).resampler.layout, series.get(0).warp.read(reference), sliceAxis),
        replace,
        progress);
    progress.progress(1, "Done");
    return IntStream.range(0, found.size())
        .mapToObj(n -> new Realignment(series.get(n), found.get(n)))
        .collect(Collectors.toList());
  }
}
