package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Crop;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.ColumnWarp;
import org.epiunwarp.engine.warp.MotionWarp;
import org.epiunwarp.engine.warp.RigidMotion;
import org.jspecify.annotations.Nullable;

/**
 * Two images that one field b has displaced in opposite directions: the first by {@code +s₁b}, the
 * second by {@code −s₂b}. The shares s are the readout times as fractions of the longer one.
 */
public final class Pair {
  public final Volume first;
  public final Volume second;
  public final float firstShare;
  public final float secondShare;

  public final Coverage coverage;

  /** The next coarser pair, once it was asked for: several steps want it. */
  private @Nullable Pair halved;

  public Pair(Volume first, Volume second, float firstShare, float secondShare) {
    this(first, second, firstShare, secondShare, Coverage.WHOLE);
  }

  private Pair(
      Volume first, Volume second, float firstShare, float secondShare, Coverage coverage) {
    this.first = first;
    this.second = second;
    this.firstShare = firstShare;
    this.secondShare = secondShare;
    this.coverage = coverage;
  }

  /** Takes two flat arrays, and the second's readout time over the first's. */
  public static Pair of(Layout layout, float[] first, float[] second, double readoutRatio) {
    return new Pair(
        layout.toVolume(first),
        layout.toVolume(second),
        (float) Math.min(1, 1 / readoutRatio),
        (float) Math.min(1, readoutRatio));
  }

  public Grid grid() {
    return first.grid;
  }

  public Pair with(Volume newFirst, Volume newSecond) {
    return new Pair(newFirst, newSecond, firstShare, secondShare, coverage);
  }

  public Pair covering(Coverage other) {
    return new Pair(first, second, firstShare, secondShare, other);
  }

  /** With columns that wrap round, or that are cut off at their ends. */
  public Pair wrapping(boolean wraps) {
    return wraps == coverage.wraps ? this : covering(coverage.wrapping(wraps));
  }

  /** The first image for side 0, and the second for side 1. */
  public Volume image(int side) {
    return side == 0 ? first : second;
  }

  /** Each image less a constant. */
  public Pair less(float[] offsets) {
    return with(first.plus(-offsets[0]), second.plus(-offsets[1]));
  }

  /** With its columns along another axis, as in {@link Volume#turned}, and no coverage. */
  public Pair turned(int axis) {
    return with(first.turned(axis), second.turned(axis)).covering(Coverage.WHOLE);
  }

  /** The same values, with lengths in another unit. */
  public Pair inUnitsOf(double length) {
    Grid grid = grid().inUnitsOf(length);
    return with(first.withGrid(grid), second.withGrid(grid));
  }

  public Pair averagedTo(Grid coarser) {
    if (coarser.cells() == grid().cells()) {
      return this;
    }
    return with(
            Resampling.toCells(first, coarser, Kernel.AVERAGE),
            Resampling.toCells(second, coarser, Kernel.AVERAGE))
        .covering(coverage.map(gaps -> gaps.averagedTo(coarser)));
  }

  /** A copy of a part. */
  public Pair within(Crop box) {
    return with(box.cut(first), box.cut(second)).covering(coverage.map(gaps -> gaps.within(box)));
  }

  /** The finest pair of this one's pyramid that has at most so many cells, or else the coarsest. */
  public Pair coarsenedTo(long mostCells) {
    if (grid().coarsenedTo(mostCells).cells() == grid().cells()) {
      return this;
    }
    if (halved == null) {
      halved = averagedTo(grid().coarser());
    }
    return halved.coarsenedTo(mostCells);
  }

  /** The pair as if the head had not moved. A rough field is enough. */
  public Pair aligned(RigidMotion motion, Volume field) {
    if (motion.isNone()) {
      return this;
    }
    return with(first, MotionWarp.of(second, motion, field, -secondShare))
        .covering(
            coverage
                .map(
                    gaps ->
                        gaps.with(
                            gaps.first,
                            MotionWarp.ofLabels(gaps.second, motion, field, -secondShare)))
                .withTrust(MotionWarp.inView(grid(), motion)));
  }

  /** How far each corrected cell can be compared between the images, from 0 to 1. */
  public Volume comparable(Volume field) {
    Volume weights = Volume.onCells(grid());
    CellWeights ofCells = coverage.isWhole() ? null : new CellWeights(this);
    float[] ofColumns = new ColumnSums(this).weights();
    new Pool<>(() -> new Residual(weights.planes.length))
        .forEach(
            Slab.count(grid()),
            (residual, slab) -> {
              for (int i = 0; i < weights.planes.length; i++) {
                Slab.load(ofColumns, slab, residual.value[i]);
              }
              if (ofCells != null) {
                float[][] rows = Slab.rows(field.planes.length);
                Slab.load(field, slab, rows);
                ofCells.apply(slab, rows, residual);
              }
              Slab.store(residual.value, slab, weights);
            });
    return weights;
  }

  /** Both images with the field's distortion undone. */
  public Pair corrected(Volume field) {
    return with(
        ColumnWarp.unwarp(first, field, firstShare),
        ColumnWarp.unwarp(second, field, -secondShare));
  }

  public Volume mean() {
    Volume mean = first.zerosLike();
    mean.setSum(0.5, first, 0.5, second);
    return mean;
  }

  /** The first less the second. */
  public Volume difference() {
    Volume difference = first.zerosLike();
    difference.setSum(1, first, -1, second);
    return difference;
  }
}
