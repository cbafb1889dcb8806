package org.epiunwarp.engine.structural;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.epiunwarp.engine.estimate.ObjectMask;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Border;
import org.epiunwarp.engine.match.Intensities;
import org.epiunwarp.engine.series.RigidAlignment;
import org.epiunwarp.engine.solve.Prolongation;
import org.epiunwarp.engine.warp.ColumnWarp;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Refused;
import org.epiunwarp.remark.Remarks;
import org.jspecify.annotations.Nullable;

/**
 * The displacement that gives a scan the shape of a structural one. In turn, it makes a {@link
 * Partner} for the corrected scan, takes a {@link FieldStep}, and mends the pose.
 *
 * <p>Every length is in a unit that makes the object as thick as a human brain is in mm, so an
 * animal needs no other setting. A constant displacement cannot be told from a move, so the brain's
 * median is zero.
 */
public final class StructuralEstimate {
  private static final double USUAL_THICKNESS = 115;
  private static final long MOST_MASK_CELLS = 500_000;

  /** The cell in which the field is fitted, unless the scan's own is larger. */
  private static final double CELL = 2.4;

  /** The scan's object is surely brain from the first depth on, and may be from the second. */
  private static final double CORE = 10;

  private static final double SHELL = 4;
  private static final double MARGIN = 27;

  /**
   * The structural scan is searched in a cube of so many cells a side, with its shading of this
   * width evened out.
   */
  private static final int SEARCHED = 80;

  private static final double SHADING = 20;

  /** Fat counts as no brighter than this multiple of the level around it. */
  private static final float BRIGHTEST = 1.3f;

  private static final int ROUNDS = 8;
  private static final double LITTLE_KEPT = 0.75;

  /**
   * The control sees the partner's faults in one step, where the field has gathered them for many.
   */
  private static final double FAULTS_PER_CONTROL = 2;

  /**
   * The field can give another person's brain nearly the first likeness. A noisy run has the
   * second.
   */
  private static final double UNLIKE = 0.26;

  private static final double ALIKE = 0.35;

  private static final int FEWEST_CELLS = 8;

  /** What it holds at a time, for a head of the usual size. */
  private static final long WORKING_BYTES = 250_000_000;

  /** In voxels, at their centres. It is zero if the scans could not be aligned. */
  public final float[] displacement;

  /**
   * The structural scan on the scan's grid: where the corrected head lies, or else as the headers
   * say.
   */
  public final float[] structural;

  public final Remarks remarks = new Remarks();

  /** The part of the fitted field that was kept, as standing clear of the method's own faults. */
  public double kept;

  /** The correlation of the two scans' detail in a typical part of the brain. */
  public double likeness;

  private final double smoothness;
  private final Progress progress;

  /** Where the structural scan lies, as far as is known. */
  private Placed placed;

  public StructuralEstimate(
      Layout layout, float[] scan, Placed given, double smoothness, Progress progress) {
    this.smoothness = smoothness;
    this.progress = progress;
    if (Arrays.stream(layout.size()).anyMatch(cells -> cells < FEWEST_CELLS)) {
      throw new Refused(
          Refusal.BAD_IMAGE,
          "The scan is %s, too thin to be aligned to a structural one. Use a reversed scan or a map.",
          layout);
    }
    progress.progress(0, "Aligning the structural scan");
    Volume full = layout.toVolume(Rows.finite(scan));
    full = full.plus(-Border.offset(full));
    full.scale(Intensities.TISSUE / Histogram.of(full).typical(Float.MAX_VALUE));
    double unit = object(full).thickness() / USUAL_THICKNESS;
    if (!(unit > 0)) {
      throw new Refused(Refusal.BAD_IMAGE, "The scan shows no head. Give one that holds signal.");
    }
    full = full.withGrid(full.grid.inUnitsOf(unit));
    placed = given.inUnitsOf(unit);
    Volume field = field(Resampling.to(full, full.grid.withCellsOfAtLeast(CELL)), object(full));

    displacement =
        field == null
            ? new float[scan.length]
            : layout.toFlat(
                Resampling.toCells(
                    Prolongation.to(full.grid, field, Kernel.CUBIC), full.grid, Kernel.LINEAR));
    structural =
        layout.toFlat(field != null ? placed.seenBy(full.grid) : given.seenBy(layout.grid));
    judge(field != null);
  }

  private void judge(boolean aligned) {
    if (!aligned) {
      kept = 0;
      remarks.add(
          StructuralCause.STRUCTURAL_NOT_ALIGNED.say(
              "The scan and the structural scan could not be aligned, so the distortion was left as it was. Check that both are of one head, that neither is mirrored, and that the structural scan is T1- or T2-weighted."));
    } else if (likeness < ALIKE) {
      remarks.add(
          StructuralCause.STRUCTURAL_UNLIKE.say(
              "The scan shows little of the structural scan's detail, so only %d%% of the fitted field was used. Look at the edges in the report, and check that neither scan is noisy, blurred by motion or mirrored.",
              Math.round(100 * kept)));
    } else if (kept < LITTLE_KEPT) {
      remarks.add(
          StructuralCause.STRUCTURAL_SHRUNK.say(
              "The scan is hardly more distorted than a structural scan can show, so only %d%% of the fitted field was used.",
              Math.round(100 * kept)));
    }
  }

  /** About how much heap it needs, with both scans. */
  public static long bytesNeeded(long voxels, long structuralVoxels) {
    return WORKING_BYTES + Float.BYTES * (8 * voxels + 3 * structuralVoxels);
  }

  private static ObjectMask object(Volume scan) {
    Volume small = Resampling.to(scan, scan.grid.coarsenedTo(MOST_MASK_CELLS));
    double cell = small.grid.along.spacing;
    return new ObjectMask(Resampling.blur(small, cell, cell), 0);
  }

  /** Null if the structural scan does not show this head. */
  private @Nullable Volume field(Volume scan, ObjectMask object) {
    Volume core = Resampling.to(object.interior(CORE), scan.grid);
    if (core.above(0.5f).sum() == 0) {
      return null;
    }
    align(scan);
    Window window = Window.around(core.above(0.5f), MARGIN);
    placed = window.into(placed);
    Brain brain =
        Brain.of(
            placed, window.cut(core), window.cut(Resampling.to(object.interior(SHELL), scan.grid)));
    Volume field = fit(window.cut(scan), brain);
    placed = window.outOf(placed);
    return likeness > UNLIKE && Double.isFinite(field.norm() + kept)
        ? window.extend(field, scan.grid)
        : null;
  }

  private void align(Volume scan) {
    Axis side = new Axis(SEARCHED, placed.extent() / SEARCHED);
    double[] middle = placed.middle();
    placed = placed.shifted(middle);
    Volume image = placed.seenBy(new Grid(side, side, side));
    float typical = (float) Histogram.of(image).typical(Float.MAX_VALUE);
    Volume level = Nearby.mean(image, image.ramp(0.15f * typical, 0.4f * typical), SHADING);
    RigidMotion byHeaders =
        new RigidMotion(new double[3], Arrays.stream(middle).map(x -> -x).toArray());
    placed =
        placed.after(
            RigidAlignment.likeliest(scan, image.divide(level).ramp(0, BRIGHTEST), byHeaders));
  }

  private Volume fit(Volume scan, Brain start) {
    Brain brain = start;
    Volume field = Volume.onFaces(scan.grid);
    for (int round = 1; round <= ROUNDS; round++) {
      progress.progress((round + 1.0) / (ROUNDS + 2), "Fitting the field");
      Tissues tissues = new Tissues(brain, scan.grid);
      Partner partner = new Partner(tissues, ColumnWarp.unwarp(scan, field, 1));
      FieldStep step = new FieldStep(partner, tissues.depth, smoothness, progress::checkpoint);
      Volume next = step.from(field);
      field.setSum(1, next, -1, field);
      RigidMotion move = partner.poseStep(field);
      double[] inBrain = inBrain(next, tissues.depth);
      double median = Median.of(Arrays.stream(inBrain));
      move.shift[0] -= median * scan.grid.along.spacing;
      field = next.plus((float) -median);
      brain = brain.after(move);
      placed = placed.after(move);
      if (round == ROUNDS) {
        double faults = FAULTS_PER_CONTROL * variance(inBrain(step.control(), tissues.depth));

        likeness = partner.likeness();
        kept =
            Math.max(0, 1 - faults / variance(inBrain))
                * Math.max(0, Math.min(1, (likeness - UNLIKE) / (ALIKE - UNLIKE)));
      }
    }
    // James and Stein's shrinkage.
    return field.scale(kept);
  }

  /** A sample of a field's values. */
  private static double[] inBrain(Volume field, Volume depth) {
    int stride = depth.grid.strideFor(100_000);
    DoubleStream.Builder values = DoubleStream.builder();
    for (int p = 0; p < depth.planes.length; p++) {
      for (int c = p % stride; c < depth.planes[p].length; c += stride) {
        if (depth.planes[p][c] > 0.5f) {
          values.add(field.planes[p][c]);
        }
      }
    }
    return values.build().toArray();
  }

  private static double variance(double[] values) {
    double mean = Parallel.total(values) / values.length;
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
        / values.length;
  }
}
