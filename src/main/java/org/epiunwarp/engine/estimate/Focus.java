package org.epiunwarp.engine.estimate;

import java.util.List;
import java.util.function.BiFunction;
import org.epiunwarp.engine.grid.Crop;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Intensities;
import org.epiunwarp.engine.model.Gain;
import org.epiunwarp.engine.model.Model;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Prolongation;
import org.epiunwarp.engine.solve.SlopeConstraint;

/**
 * Which columns are worth solving. Air says nothing of the field, so the levels are solved in the
 * object's box. And once a level resolves the field wherever it is gentle, the next is solved only
 * in the box where it is steep.
 */
final class Focus {
  /** In cells. A box's sides are free, so its field is less true near them. */
  private static final int MARGIN = 4;

  /** The slope from which a finer level finds more than noise. */
  private static final float STEEP = 0.25f;

  /** The part of the steep tissue that may lie beyond each side of its box. */
  private static final double SPARED = 0.005;

  /** A box moves the coarse levels' cells, so it must save more than a little. */
  private static final double WORTH_CUTTING = 0.8;

  private final Pair pair;
  private final Weights weights;
  private final double alpha;
  private final Volume image;

  /** Takes a matched pair, and its corrected image on any coarser grid. */
  Focus(Pair pair, Weights weights, double alpha, Volume image) {
    this.pair = pair;
    this.weights = weights;
    this.alpha = alpha;
    this.image = image;
  }

  /** So many levels up from the pair's own, or from the one before. */
  List<Objective> onObject(boolean belowFinest, int levels) {
    Pair top = belowFinest ? pair.coarsenedTo(pair.grid().coarser().cells()) : pair;
    float[] signal = image.above(weights.air()).columnSums();
    Crop box = Crop.around(top.grid(), image.grid, signal, 0, belowFinest ? MARGIN / 2 : MARGIN);
    boolean pays = box.grid.columns() < WORTH_CUTTING * top.grid().columns();
    return objectives(top.within(pays ? box : Crop.whole(top.grid())), levels);
  }

  private List<Objective> objectives(Pair copy, int levels) {
    Intensities.removeFloor(copy, weights.noise);
    return Model.withCurvature(
        copy,
        pair.grid().along.spacing,
        weights.blur(),
        weights.air(),
        alpha,
        weights.profile,
        levels);
  }

  /** Goes on from the level before, and gives the field on the whole grid. */
  Volume finish(Volume coarse, Gain gain, BiFunction<Objective, Volume, Volume> solver) {
    Crop box = Crop.around(pair.grid(), coarse.grid, steepness(coarse), SPARED, MARGIN);

    Objective objective = objectives(pair.within(box), 1).get(0);
    objective.hold(gain);
    Volume field = Prolongation.to(pair.grid(), coarse, Kernel.CUBIC);
    box.paste(solver.apply(objective, box.cut(field).withGrid(objective.grid)), field, MARGIN);
    SlopeConstraint.project(field, objective.slopeLimit);
    return field;
  }

  /** By column, how much tissue is steep. */
  private float[] steepness(Volume field) {
    Grid grid = field.grid;
    Volume bright = Resampling.to(image, grid).ramp(Intensities.TISSUE / 4, Intensities.TISSUE / 2);
    float[] steep = new float[grid.columns()];
    float[] slope = new float[steep.length];
    for (int p = 0; p < grid.along.cells; p++) {
      Rows.sum(slope, 1 / STEEP, field.planes[p + 1], -1 / STEEP, field.planes[p]);
      Rows.multiply(slope, slope, slope);
      Rows.clamp(slope, 1, 2);
      Rows.add(slope, -1);
      Rows.addProduct(steep, 1, slope, bright.planes[p]);
    }
    return steep;
  }
}
