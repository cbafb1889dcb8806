package org.epiunwarp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.parallel.Parallelization;
import net.imglib2.type.numeric.RealType;
import org.epiunwarp.engine.field.EncodedImage;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Threads;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.imglib.Calibration;
import org.epiunwarp.imglib.Pixels;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the field from two images with opposite phase encoding, and corrects them.
 *
 * <pre>{@code
 * Correction correction = EpiUnwarp.of(up, down).voxelSize(2, 2, 2.5).axis(1).run();
 * Img<FloatType> image = correction.combined();
 * }</pre>
 *
 * <p>An instance is immutable: each method gives a changed copy. The images are only read. Work
 * runs on ImgLib2's {@link Parallelization} executor, unless {@link Setting#THREADS} is chosen.
 */
public final class EpiUnwarp {
  private static final int FIND_AXIS = -1;
  private static final double[] CUBES = {1, 1, 1};
  private static final double GREATEST_READOUT_RATIO = 20;

  private final RandomAccessibleInterval<? extends RealType<?>> first;
  private final RandomAccessibleInterval<? extends RealType<?>> second;
  private double @Nullable [] voxelSize;
  private int axis = FIND_AXIS;
  private double readoutRatio = 1;

  /** Each is read when the work starts, and given the first image's layout. */
  private List<Function<Layout, EncodedImage>> further = Collections.emptyList();

  private Settings settings = Settings.defaults();
  private ProgressListener listener = (fraction, stage) -> {};

  private EpiUnwarp(
      RandomAccessibleInterval<? extends RealType<?>> first,
      RandomAccessibleInterval<? extends RealType<?>> second) {
    this.first = first;
    this.second = second;
  }

  /** Takes two slices or two volumes of the same size, of any real type. */
  public static EpiUnwarp of(
      RandomAccessibleInterval<? extends RealType<?>> first,
      RandomAccessibleInterval<? extends RealType<?>> second) {
    return new EpiUnwarp(first, second);
  }

  /** About how much heap a run needs, beyond its two inputs. */
  public static long bytesNeeded(long voxels, Settings settings) {
    return Solution.bytesNeeded(voxels, settings);
  }

  /**
   * Sets the voxel's two or three edges, in mm. Their ratios shape the field. Unless set, they come
   * from the first image's calibration, if it has one as an {@code ImgPlus} does. Else they are
   * taken to be 1, and {@link Correction#notes} says so.
   */
  public EpiUnwarp voxelSize(double... mm) {
    EpiUnwarp copy = copy();
    copy.voxelSize = InputException.unless(() -> Pixels.voxelSize(mm));
    return copy;
  }

  /** Sets the phase-encoding axis: dimension 0, 1 or 2. Unless set, it is found from the pair. */
  public EpiUnwarp axis(int dimension) {
    if (dimension < 0 || dimension > 2) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "The phase-encoding axis must be 0, 1 or 2, not " + dimension + "."));
    }
    EpiUnwarp copy = copy();
    copy.axis = dimension;
    return copy;
  }

  /**
   * Sets the two total readout times. Only their ratio matters, and it is 1 unless set. The second
   * is 0 for an image that has no distortion.
   */
  public EpiUnwarp readoutTimes(double firstSeconds, double secondSeconds) {
    double ratio = secondSeconds / firstSeconds;
    if (!(firstSeconds > 0
        && (secondSeconds == 0
            || (ratio > 0 && Math.max(ratio, 1 / ratio) <= GREATEST_READOUT_RATIO)))) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "The readout times are %s and %s. They must be positive and of like size: give both"
                  + " in seconds.",
              firstSeconds, secondSeconds));
    }
    EpiUnwarp copy = copy();
    copy.readoutRatio = Math.abs(ratio);
    return copy;
  }

  /**
   * Adds a scan of the same head and size. With one that opposes it, it enters the field and the
   * combined image, which gain most from another axis. Scans are numbered from 0, as they are
   * given.
   *
   * @param dimension its phase-encoding axis
   * @param factor its displacement in voxels as a multiple of the first scan's: the ratio of their
   *     readout times, negative if just one of them is encoded against its index
   */
  public EpiUnwarp andScan(
      RandomAccessibleInterval<? extends RealType<?>> image, int dimension, double factor) {
    double ratio = Math.abs(factor);
    if (dimension < 0 || dimension > 2 || !(Math.max(ratio, 1 / ratio) <= GREATEST_READOUT_RATIO)) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "A further scan needs an axis of 0, 1 or 2 and a factor near 1 or -1, not %d and %s.",
              dimension, factor));
    }
    EpiUnwarp copy = copy();
    copy.further = new ArrayList<>(further);
    copy.further.add(layout -> encoded(image, "a further scan", layout.along(dimension), factor));
    return copy;
  }

  public EpiUnwarp settings(Settings chosen) {
    EpiUnwarp copy = copy();
    copy.settings = chosen;
    return copy;
  }

  public EpiUnwarp listener(ProgressListener follower) {
    EpiUnwarp copy = copy();
    copy.listener = follower;
    return copy;
  }

  private EpiUnwarp copy() {
    EpiUnwarp copy = new EpiUnwarp(first, second);
    copy.voxelSize = voxelSize;
    copy.axis = axis;
    copy.further = further;
    copy.readoutRatio = readoutRatio;
    copy.settings = settings;
    copy.listener = listener;
    return copy;
  }

  /**
   * The phase-encoding axis as the pair itself shows it, whatever was set. It takes a small part of
   * a run's time.
   *
   * @throws InputException if the pair cannot be corrected
   */
  public int findAxis() {
    return InputException.unless(
        () -> {
          List<EncodedImage> pair = pair(2);
          return Solution.axisOf(
              pair.get(0), pair.get(1), Progress.of(listener::progress, listener::isCancelled));
        });
  }

  /**
   * Does the work.
   *
   * @throws InputException if the pair cannot be corrected
   * @throws java.util.concurrent.CancellationException if the listener cancels, or the thread is
   *     interrupted
   */
  public Correction run() {
    return InputException.unless(() -> Threads.limitedBy(settings, this::correct));
  }

  private Correction correct() {
    List<EncodedImage> scans = pair(axis == FIND_AXIS ? findAxis() : axis);
    further.forEach(scan -> scans.add(scan.apply(scans.get(0).layout)));
    List<Iteration> history = new ArrayList<>();
    Consumer<Step> follower =
        step -> {
          history.add(new Iteration(step));
          listener.iteration(history.get(history.size() - 1));
        };
    Solution solution =
        Solution.of(
            scans, settings, Progress.of(listener::progress, listener::isCancelled), follower);
    if (voxelSize == null && !Calibration.of(first).isPresent()) {
      solution.remarks.add(
          FitCause.VOXEL_SIZE_ASSUMED.say(
              "No voxel size was given, so the voxels were taken to be cubes of 1 mm."));
    }
    return new Correction(first.dimensionsAsLongArray(), solution, history);
  }

  private List<EncodedImage> pair(int along) {
    Pixels pixels = new Pixels(first, "The first image");
    Layout layout =
        pixels.layout(voxelSize != null ? voxelSize : Calibration.of(first).orElse(CUBES), along);
    return new ArrayList<>(
        Arrays.asList(
            new EncodedImage(layout, pixels.values, 1),
            encoded(second, "the second", layout, -readoutRatio)));
  }

  private static EncodedImage encoded(
      RandomAccessibleInterval<? extends RealType<?>> image,
      String which,
      Layout layout,
      double factor) {
    Pixels pixels = new Pixels(image, "The image given as " + which);
    if (!Arrays.equals(pixels.size(), layout.size())) {
      throw new InputException(
          Refusal.GRIDS_DIFFER.say(
              "The first image is %s and %s is %s. Give scans of the same size.",
              layout, which, pixels.describe()));
    }
    return new EncodedImage(layout, pixels.values, factor);
  }
}
