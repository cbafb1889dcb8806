package org.epiunwarp;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.parallel.Parallelization;
import net.imglib2.type.numeric.RealType;
import org.epiunwarp.engine.estimate.Progress;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.verdict.AxisTrial;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;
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
  private static final long ADMM_BYTES_PER_VOXEL = 76;
  private static final long GAUSS_NEWTON_BYTES_PER_VOXEL = 128;

  private final RandomAccessibleInterval<? extends RealType<?>> first;
  private final RandomAccessibleInterval<? extends RealType<?>> second;
  private double @Nullable [] voxelSize;
  private int axis = FIND_AXIS;
  private double readoutRatio = 1;
  private List<FurtherScan> further = Collections.emptyList();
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
    boolean admm = settings.get(Setting.SOLVER) == Solver.ADMM;
    return voxels * (admm ? ADMM_BYTES_PER_VOXEL : GAUSS_NEWTON_BYTES_PER_VOXEL);
  }

  /**
   * Sets the voxel's two or three edges, in mm. Their ratios shape the field. Unless set, they come
   * from the first image's calibration, if it has one as an {@code ImgPlus} does. Else they are
   * taken to be 1, and {@link Correction#notes} says so.
   */
  public EpiUnwarp voxelSize(double... mm) {
    EpiUnwarp copy = copy();
    copy.voxelSize = Pixels.voxelSize(mm);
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

  /** Sets the two total readout times. Only their ratio matters, and it is 1 unless set. */
  public EpiUnwarp readoutTimes(double firstSeconds, double secondSeconds) {
    double ratio = secondSeconds / firstSeconds;
    if (!(firstSeconds > 0 && ratio > 0 && Math.max(ratio, 1 / ratio) <= GREATEST_READOUT_RATIO)) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "The readout times are %s and %s. They must be positive and of like size: give both"
                  + " in seconds.",
              firstSeconds, secondSeconds));
    }
    EpiUnwarp copy = copy();
    copy.readoutRatio = ratio;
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
    copy.further.add(new FurtherScan(image, dimension, factor));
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
    CheckedPair input = new CheckedPair(first, second);
    return bestAxis(input, new ListenerProgress(listener));
  }

  /**
   * Does the work.
   *
   * @throws InputException if the pair cannot be corrected
   * @throws java.util.concurrent.CancellationException if the listener cancels, or the thread is
   *     interrupted
   */
  public Correction run() {
    Optional<Integer> threads = settings.find(Setting.THREADS);
    if (!threads.isPresent()) {
      return correct();
    }
    // The overload with a result would wrap our exceptions.
    Correction[] result = new Correction[1];
    Runnable work = () -> result[0] = correct();
    Parallelization.runWithNumThreads(threads.get(), work);
    return result[0];
  }

  private Correction correct() {
    ListenerProgress progress = new ListenerProgress(listener);
    // Each further pair costs about as much as the first.
    double parts = 1 + (further.size() + 1) / 2.0;
    Progress ofFirstPair = further.isEmpty() ? progress : progress.part(0, 1 / parts, true);
    ofFirstPair.stage(0, "Preparing");
    CheckedPair input = new CheckedPair(first, second);
    int along = axis == FIND_AXIS ? bestAxis(input, progress) : axis;
    SolvedPair pair =
        new SolvedPair(input, input.layout(sizes(), along), readoutRatio, settings, ofFirstPair);
    if (voxelSize == null && !Calibration.of(first).isPresent()) {
      pair.remarks.add(
          FitCause.VOXEL_SIZE_ASSUMED.say(
              "No voxel size was given, so the voxels were taken to be cubes of 1 mm."));
    }
    ManyScans many = null;
    if (!further.isEmpty()) {
      List<FurtherScan> all = new ArrayList<>(further);
      all.add(0, new FurtherScan(first, along, 1));
      all.add(1, new FurtherScan(second, along, -readoutRatio));
      many =
          new ManyScans(
              pair,
              all,
              input.pixels,
              sizes(),
              settings,
              scan -> progress.part(scan / (2 * parts), 0.5 / parts, false));
    }
    Correction correction = new Correction(input.pixels, pair, many, progress.history);
    progress.stage(1, "Done");
    return correction;
  }

  private int bestAxis(CheckedPair input, ListenerProgress progress) {
    Layout layout = input.pixels.layout(sizes(), 2);
    return layout.axes()[AxisTrial.best(input.in(layout, readoutRatio), progress)];
  }

  private double[] sizes() {
    return voxelSize != null ? voxelSize : Calibration.of(first).orElse(CUBES);
  }
}
