package org.epiunwarp.engine.series;

import java.util.BitSet;
import org.epiunwarp.engine.grid.Grid;

/** How a scan is cut into slices. */
final class Slices {
  /** Fewer slices than this show no motion out of their planes. */
  private static final int THINNEST = 6;

  /** As in {@link Grid#axis}. */
  final int axis;

  final int count;

  Slices(Grid grid, int axis) {
    this.axis = axis;
    count = grid.axis(axis).cells;
  }

  boolean areTooFew() {
    return count < THINNEST;
  }

  /** The parameters of a {@link VolumeMap} that the slices cannot tell. */
  BitSet frozen() {
    BitSet frozen = new BitSet();
    if (areTooFew()) {
      frozen.set((axis + 1) % 3);
      frozen.set((axis + 2) % 3);
      frozen.set(3 + axis);
    }
    return frozen;
  }
}
