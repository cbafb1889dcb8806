package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Intensities;
import org.epiunwarp.engine.match.RoughFit;
import org.epiunwarp.engine.model.ColumnSums;
import org.epiunwarp.engine.model.Pair;

/** Where the two scans bear on the field. Elsewhere it only follows its neighbours. */
public final class Support {
  /** Beyond this slope one scan has squeezed its signal past telling apart. */
  public static final float NEAR_FOLDING = 0.7f;

  private static final float HALF = 0.5f;
  private static final float DARKEST = 0.2f * Intensities.TISSUE;

  /** The parts of the object that only one scan saw, and whose columns' sums disagree. */
  public final double unseen;

  public final double unmatched;

  private final Grid grid;
  private final float[] ofColumns;

  /** On the coarse grid: each cell's weight, and the corrected image. */
  private final Volume ofCells;

  private final Volume image;

  Support(Pair matched, RoughFit fit) {
    grid = matched.grid();
    ColumnSums sums = new ColumnSums(matched);
    ofColumns = sums.weights();
    ofCells = fit.aligned.comparable(fit.field);
    image = fit.corrected.mean();
    double lost = 0;
    for (int c = 0; c < ofColumns.length; c++) {

      lost += sums.isGross(c, ofColumns[c]) ? sums.mean[c] + Math.abs(sums.difference[c]) / 2 : 0;
    }
    unmatched = lost / Rows.total(sums.mean);
    Pair gaps = fit.aligned.coverage.gaps;
    Volume brightness = fit.aligned.mean();
    unseen =
        gaps == null
            ? 0
            : (brightness.dot(gaps.first) + brightness.dot(gaps.second)) / brightness.sum();
  }

  /** Whether a cell of the full grid holds signal that both scans saw, and agree on. */
  public boolean holds(int plane, int column) {
    Grid coarse = image.grid;
    int p = plane * coarse.along.cells / grid.along.cells;
    int i = column % grid.width.cells * coarse.width.cells / grid.width.cells;
    int k = column / grid.width.cells * coarse.depth.cells / grid.depth.cells;
    int c = k * coarse.width.cells + i;
    return ofColumns[column] > HALF
        && ofCells.planes[p][c] > HALF * HALF
        && image.planes[p][c] > DARKEST;
  }
}
