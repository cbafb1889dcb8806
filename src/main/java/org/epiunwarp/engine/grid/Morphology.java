package org.epiunwarp.engine.grid;

/** Grows and shrinks masks of zeros and ones by a ball, whose radius is in the grid's unit. */
public final class Morphology {
  private Morphology() {}

  /** What lies beyond the grid counts as inside. */
  public static Volume eroded(Volume mask, double radius) {
    return inverse(dilated(inverse(mask), radius));
  }

  /** The squared distance separates by axis, so each pass finds how much of the radius is left. */
  public static Volume dilated(Volume mask, double radius) {
    Volume left = mask.copy().scale(radius * radius);
    for (int axis = 0; axis < 3; axis++) {
      left = spread(left, axis, radius);
    }
    return left.above(0);
  }

  public static Volume union(Volume one, Volume other) {
    return inverse(inverse(one).multiply(inverse(other)));
  }

  static Volume inverse(Volume mask) {
    return mask.plus(-1).scale(-1);
  }

  private static Volume spread(Volume from, int number, double radius) {
    Axis axis = from.grid.axis(number);
    int reach = (int) Math.min(axis.cells - 1, radius / axis.spacing);
    int width = from.grid.width.cells;
    Volume to = from.copy();
    Parallel.forEach(
        to.planes.length,
        p -> {
          for (int step = -reach; step <= reach; step++) {
            float cost = (float) (step * step * axis.spacing * axis.spacing);
            int plane = number == 0 ? p + step : p;
            int offset = number == 0 ? 0 : number == 1 ? step : step * width;
            int run = number == 1 ? width : to.grid.columns();
            for (int start = 0;
                plane >= 0 && plane < to.planes.length && start < to.grid.columns();
                start += run) {
              raise(
                  to.planes[p],
                  start + Math.max(0, -offset),
                  start + run - Math.max(0, offset),
                  from.planes[plane],
                  offset,
                  cost);
            }
          }
        });
    return to;
  }

  private static void raise(float[] out, int start, int end, float[] in, int offset, float cost) {
    for (int c = start; c < end; c++) {
      out[c] = out[c] > in[c + offset] - cost ? out[c] : in[c + offset] - cost;
    }
  }
}
