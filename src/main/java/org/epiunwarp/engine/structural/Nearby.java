package org.epiunwarp.engine.structural;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;

/** Weighted means over a Gaussian neighbourhood, whose width is in the grid's unit. */
final class Nearby {
  /** Far from any weight, the mean of the whole takes over. */
  private static final float FAINT = 1e-3f;

  private Nearby() {}

  static Volume mean(Volume values, Volume weights, double width) {
    return ratio(values.copy().multiply(weights), weights, width);
  }

  /** The values less their mean. */
  static Volume detail(Volume values, Volume weights, double width) {
    Volume detail = values.zerosLike();
    detail.setSum(1, values, -1, mean(values, weights, width));
    return detail;
  }

  /**
   * A mean that follows a steep trend to the edge of the weights: what it misses is fitted again.
   */
  static Volume trend(Volume values, Volume weights, double width) {
    Grid sparse = values.grid.withCellsOfAtLeast(width / 2);
    Volume sums = Resampling.to(values.copy().multiply(weights), sparse);
    Volume counts = Resampling.to(weights, sparse);
    Volume trend = ratio(sums, counts, width);
    for (int pass = 0; pass < 2; pass++) {
      trend.multiply(ratio(sums.copy().divide(trend), counts, width));
    }
    return Resampling.to(trend, values.grid);
  }

  /** The mean of one volume over that of another, which is not negative. */
  static Volume ratio(Volume above, Volume below, double width) {
    return Resampling.to(blurred(above, width).divide(blurred(below, width)), above.grid);
  }

  private static Volume blurred(Volume values, double width) {
    Volume sparse = Resampling.to(values, values.grid.withCellsOfAtLeast(width / 2));
    return Resampling.blur(sparse, width, width)
        .plus((float) (FAINT * sparse.sum() / sparse.grid.cells()) + Float.MIN_NORMAL);
  }
}
