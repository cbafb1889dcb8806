package org.epiunwarp;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.settings.Settings;

/** The result of {@link EpiUnwarp#run}. Images have the first input's dimensions. */
public final class Correction {
  private final long[] dimensions;
  private final Solution solution;
  private final List<Iteration> history;

  Correction(long[] dimensions, Solution solution, List<Iteration> history) {
    this.history = Collections.unmodifiableList(history);
    this.dimensions = dimensions;
    this.solution = solution;
  }

  /** How many scans were given: two, and one for each {@link EpiUnwarp#andScan}. */
  public int scans() {
    return solution.scans();
  }

  /** One scan on its own intensity scale, with its distortion and its motion undone. */
  public ArrayImg<FloatType, FloatArray> corrected(int scan) {
    return ArrayImgs.floats(solution.corrected(scan), dimensions);
  }

  /** Corrects further volumes of one scan's series. */
  public Warp warp(int scan) {
    return new Warp(solution.resampler(scan));
  }

  /** The phase-encoding axis, as given or as found. */
  public int axis() {
    return solution.layout.axis();
  }

  /**
   * The first image's displacement d along {@link #axis}, in voxels: its corrected form is {@code
   * first(x + d)·(1 + d′)}. The field in Hz is d over the readout time, negated if the first
   * image's phase encoding runs against the index.
   */
  public ArrayImg<FloatType, FloatArray> displacement() {
    return ArrayImgs.floats(solution.displacement, dimensions);
  }

  /** The second image's displacement as a multiple of the first's: −1 for equal readout times. */
  public double secondFactor() {
    return solution.facts.secondFactor;
  }

  public ArrayImg<FloatType, FloatArray> firstCorrected() {
    return corrected(0);
  }

  /** The second image on its own intensity scale, with the distortion and the motion undone. */
  public ArrayImg<FloatType, FloatArray> secondCorrected() {
    return corrected(1);
  }

  /** The one image that best explains all the inputs, on the first's intensity scale. */
  public ArrayImg<FloatType, FloatArray> combined() {
    return ArrayImgs.floats(solution.combined, dimensions);
  }

  /** As {@link #combined}, for another uncorrected pair from the same two series. */
  public ArrayImg<FloatType, FloatArray> combine(
      RandomAccessibleInterval<? extends RealType<?>> firstVolume,
      RandomAccessibleInterval<? extends RealType<?>> secondVolume) {
    return ArrayImgs.floats(
        solution.combine(warp(0).read(firstVolume), warp(1).read(secondVolume)), dimensions);
  }

  /** Corrects further volumes of the first series. */
  public Warp firstWarp() {
    return warp(0);
  }

  /** Corrects further volumes of the second series, and undoes the motion. */
  public Warp secondWarp() {
    return warp(1);
  }

  /** All zeros when the pair shows no motion, or none was looked for. */
  public HeadMotion motion() {
    return motion(1);
  }

  /** How the head had moved in one scan, from the first. */
  public HeadMotion motion(int scan) {
    return HeadMotion.from(solution.pose(scan));
  }

  /** The factor that brings the second image to the first's intensity scale. */
  public double gain() {
    return solution.facts.gain;
  }

  /** The settings used, with the automatic ones filled in. */
  public Settings settings() {
    return solution.facts.settings;
  }

  /**
   * The weights of the objective: {@code alpha} and, in the default preset, {@code
   * curvature_surface}, {@code curvature_inside}, {@code curvature_force_limit} and the {@code
   * noise} that they follow, as a percentage of the tissue's intensity.
   */
  public Map<String, Double> weights() {
    return solution.facts.weights;
  }

  public List<Iteration> history() {
    return history;
  }

  /** Reasons to doubt the result, in sentences. */
  public List<String> warnings() {
    return Collections.unmodifiableList(
        solution.remarks.texts(Severity.WARNING, Spelling.STANDARD));
  }

  /** What was assumed or mended on the way, in sentences. None is a reason for doubt. */
  public List<String> notes() {
    return Collections.unmodifiableList(solution.remarks.texts(Severity.NOTE, Spelling.STANDARD));
  }

  /**
   * Internal: whether the field at a voxel only follows its neighbours. The first index is fastest.
   */
  public boolean isGuess(int voxel) {
    return solution.isGuess(voxel);
  }

  /** Internal: the warnings, and notes on what was done, as values. */
  public List<Remark> remarks() {
    return solution.remarks.all();
  }

  /** How much of the two images' squared difference the correction removed. */
  public double ssdReductionPercent() {
    return solution.ssdReductionPercent();
  }

  /** The correlation coefficient of the two inputs. */
  public double nccBefore() {
    return solution.before.correlation;
  }

  /** The correlation coefficient of the two corrected images. */
  public double nccAfter() {
    return solution.after.correlation;
  }

  /** The time taken to estimate the field. */
  public double solveSeconds() {
    return solution.facts.seconds;
  }
}
