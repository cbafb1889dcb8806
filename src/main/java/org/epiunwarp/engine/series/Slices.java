package org.epiunwarp.engine.series;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.VolumeMap;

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

  /** Takes one of the image's own axes. */
  static Slices of(Layout layout, int axis) {
    return new Slices(
        layout.grid, IntStream.range(0, 3).filter(a -> layout.axes()[a] == axis).sum());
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

  /** Some derivatives by the first parameters, with zeros for the frozen ones. */
  float[][] unfrozen(float[][] derivatives) {
    frozen().stream().forEach(k -> Rows.clear(derivatives[k]));
    return derivatives;
  }
}
