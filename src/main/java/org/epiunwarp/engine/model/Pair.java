package org.epiunwarp.engine.model;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.ColumnWarp;
import org.epiunwarp.engine.warp.Realignment;
import org.epiunwarp.engine.warp.RigidMotion;

/**
 * Two images that one field b has displaced in opposite directions: the first by {@code +s₁b}, the
 * second by {@code −s₂b}. The shares s are the readout times as fractions of the longer one.
 */
public final class Pair {
  public final Volume first;
  public final Volume second;
  public final float firstShare;
  public final float secondShare;

  public Pair(Volume first, Volume second, float firstShare, float secondShare) {
    this.first = first;
    this.second = second;
    this.firstShare = firstShare;
    this.secondShare = secondShare;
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
    return new Pair(newFirst, newSecond, firstShare, secondShare);
  }

  /** The same values, with lengths measured in cells along the columns. */
  public Pair dimensionless() {
    Grid grid = grid().dimensionless();
    return with(first.withGrid(grid), second.withGrid(grid));
  }

  public Pair averagedTo(Grid coarser) {
    if (coarser.cells() == grid().cells()) {
      return this;
    }
    return with(
        Resampling.toCells(first, coarser, Kernel.AVERAGE),
        Resampling.toCells(second, coarser, Kernel.AVERAGE));
  }

  /** The pair as if the head had not moved. A rough field is enough. */
  public Pair aligned(RigidMotion motion, Volume field) {
    return with(first, Realignment.of(second, motion, field, -secondShare));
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
}
