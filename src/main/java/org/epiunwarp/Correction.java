package org.epiunwarp;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.estimate.Agreement;
import org.epiunwarp.engine.estimate.Corrected;
import org.epiunwarp.engine.estimate.Estimate;
import org.epiunwarp.engine.estimate.Support;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** The result of {@link EpiUnwarp#run}. Images have the first input's dimensions. */
public final class Correction {
  private final long[] dimensions;
  private final Layout layout;
  private final Estimate.Facts facts;
  private final Agreement before;
  private final Agreement after;
  private final List<Warp> warps = new ArrayList<>();
  private final float[] displacement;
  private final List<float[]> images = new ArrayList<>();
  private final float[] combined;
  private final List<Iteration> history;
  private final Remarks remarks = new Remarks();

  Correction(Pixels input, SolvedPair pair, @Nullable ManyScans many, List<Iteration> history) {
    dimensions = input.dimensions;
    layout = pair.layout;
    facts = pair.estimate.facts;
    this.history = Collections.unmodifiableList(history);
    Corrected corrected = many == null ? pair.corrected : many.corrected;
    remarks.addAll(pair.remarks);
    before = corrected.before;
    after = corrected.after;
    warps.add(new Warp(input.size(), layout, corrected.firstDistortion));
    warps.add(new Warp(input.size(), layout, corrected.secondDistortion));
    displacement = layout.toFlat(corrected.displacement);
    images.add(layout.toFlat(corrected.first));
    images.add(layout.toFlat(corrected.second));
    combined = layout.toFlat(many == null ? corrected.combined : many.combined);
    if (many != null) {
      remarks.addAll(many.remarks);
      warps.addAll(many.warps);
      images.addAll(many.images);
    }
  }

  /** How many scans were given: two, and one for each {@link EpiUnwarp#andScan}. */
  public int scans() {
    return warps.size();
  }

  /** One scan on its own intensity scale, with its distortion and its motion undone. */
  public ArrayImg<FloatType, FloatArray> corrected(int scan) {
    return Pixels.image(images.get(scan), dimensions);
  }

  /** Corrects further volumes of one scan's series. */
  public Warp warp(int scan) {
    return warps.get(scan);
  }

  /** The phase-encoding axis, as given or as found. */
  public int axis() {
    return layout.axes()[0];
  }

  /**
   * The first image's displacement d along {@link #axis}, in voxels: its corrected form is {@code
   * first(x + d)·(1 + d′)}. The field in Hz is d over the readout time, negated if the first
   * image's phase encoding runs against the index.
   */
  public ArrayImg<FloatType, FloatArray> displacement() {
    return Pixels.image(displacement, dimensions);
  }

  /** The second image's displacement as a multiple of the first's: −1 for equal readout times. */
  public double secondFactor() {
    return facts.secondFactor;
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
    return Pixels.image(combined, dimensions);
  }

  /** As {@link #combined}, for another uncorrected pair from the same two series. */
  public ArrayImg<FloatType, FloatArray> combine(
      RandomAccessibleInterval<? extends RealType<?>> firstVolume,
      RandomAccessibleInterval<? extends RealType<?>> secondVolume) {
    Volume first = warp(0).toVolume(firstVolume);
    // The same columns count as air in a dimmer volume.
    float air = (float) (facts.air * first.sum() / Rows.total(images.get(0)));
    Volume restored =
        Corrected.combine(
            first,
            warp(0).distortion,
            warp(1).toVolume(secondVolume),
            warp(1).distortion,
            facts.gain,
            air,
            facts.noisiness);
    return Pixels.image(layout.toFlat(restored), dimensions);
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
    return HeadMotion.from(warp(scan).distortion.motion, warp(scan).layout);
  }

  /** The factor that brings the second image to the first's intensity scale. */
  public double gain() {
    return facts.gain;
  }

  /** The settings used, with the automatic ones filled in. */
  public Settings settings() {
    return facts.settings;
  }

  /**
   * The weights of the objective: {@code alpha} and, in the default preset, {@code
   * curvature_surface}, {@code curvature_inside}, {@code curvature_force_limit} and the {@code
   * noise} that they follow, as a percentage of the tissue's intensity.
   */
  public Map<String, Double> weights() {
    return facts.weights;
  }

  public List<Iteration> history() {
    return history;
  }

  /** Reasons to doubt the result, in sentences. */
  public List<String> warnings() {
    return Collections.unmodifiableList(remarks.texts(Severity.WARNING, Spelling.STANDARD));
  }

  /** What was assumed or mended on the way, in sentences. None is a reason for doubt. */
  public List<String> notes() {
    return Collections.unmodifiableList(remarks.texts(Severity.NOTE, Spelling.STANDARD));
  }

  /**
   * Internal: whether the field at a voxel only follows its neighbours, because there is no signal,
   * the scans cannot be compared, or one of them nearly folds. The first index is fastest.
   */
  public boolean isGuess(int voxel) {
    int[] at = layout.locate(voxel);
    int stride = layout.alongStride;
    int below = at[0] > 0 ? voxel - stride : voxel;
    int above = at[0] < layout.grid.along.cells - 1 ? voxel + stride : voxel;
    double slope =
        Math.abs(displacement[above] - displacement[below]) / 2 * Math.max(1, -facts.secondFactor);
    return slope > Support.NEAR_FOLDING || !facts.support.holds(at[0], at[1]);
  }

  /** Internal: the warnings, and notes on what was done, as values. */
  public List<Remark> remarks() {
    return remarks.all();
  }

  /** How much of the two images' squared difference the correction removed. */
  public double ssdReductionPercent() {
    return 100 * (1 - after.partLeftOf(before));
  }

  /** The correlation coefficient of the two inputs. */
  public double nccBefore() {
    return before.correlation;
  }

  /** The correlation coefficient of the two corrected images. */
  public double nccAfter() {
    return after.correlation;
  }

  /** The time taken to estimate the field. */
  public double solveSeconds() {
    return facts.seconds;
  }
}
