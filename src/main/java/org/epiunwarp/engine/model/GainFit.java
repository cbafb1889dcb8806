package org.epiunwarp.engine.model;

import org.epiunwarp.engine.algebra.ConjugateGradients;
import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.algebra.SpectralSolver;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * One step of the {@link Gain} with the field held still. The residual is linear in the gain, so
 * this is least squares under the {@link GainPrior}: first for the multiple of the tone, and then
 * for the nodes.
 */
final class GainFit {
  /** Cells of the level from node to node. */
  private static final double NODE_SPACING = 4;

  /**
   * The prior is in units of the misfit's variance. Even a perfect fit counts as this far off,
   * since what the model leaves out does not average away.
   */
  private static final double LEAST_MISFIT = 0.06;

  /**
   * The variance of the tone that is added to the object's own, so that a uniform one has no
   * contrast.
   */
  private static final double TONE_RIDGE = 3e-3;

  /**
   * A ratio of nearly six. Towards 1, the gain would explain any difference by darkening one image.
   */
  private static final float LIMIT = 0.7f;

  private static final double TOLERANCE = 0.05;
  private static final int MOST_ITERATIONS = 4;

  /** Each learns the prior's weight anew, and costs little beside the pass over the cells. */
  private static final int ROUNDS = 2;

  private final Grid grid;
  private final Grid sparse;
  private final SpectralSolver solver;

  /** Takes a level's grid, in the cells of the finest. */
  GainFit(Grid grid) {
    this.grid = grid;
    double spacing = NODE_SPACING * Math.cbrt(grid.cellVolume());
    sparse =
        new Grid(
            thinned(grid.along, spacing),
            thinned(grid.width, spacing),
            thinned(grid.depth, spacing));
    solver = new SpectralSolver(sparse);
  }

  private static Axis thinned(Axis axis, double spacing) {
    return axis.withCells(
        (int) Math.max(1, Math.min(axis.cells, Math.round(axis.extent() / spacing))));
  }

  /** Takes a distance that has that gain. */
  Gain improve(Gain gain, Distance distance, Volume field) {
    GainMoments moments = new GainMoments(distance, field, grid, sparse);
    if (!(moments.meanWeight() > 0)) {
      return gain;
    }
    double variance = 1 + moments.misfit() / (LEAST_MISFIT * LEAST_MISFIT);

    // The nodes will take the mean, so the tone is fitted about its own.
    double spread = moments.toneVariance();
    double ofTone = (moments.toneLoad() + spread * gain.ofTone) / (spread + variance * TONE_RIDGE);
    moments.load.setSum(1, moments.load, gain.ofTone - ofTone, moments.weightedTone);

    Volume nodes =
        gain.nodes == null
            ? Volume.onFaces(sparse)
            : Resampling.toFaces(gain.nodes, sparse, Kernel.LINEAR);
    double total = moments.weight.sum();
    double roughness = gain.roughness;
    Volume force = nodes.zerosLike();
    for (int round = 0; round < ROUNDS; round++) {
      descend(nodes, moments, new GainPrior(sparse, variance * GainPrior.weight(roughness)));
      new GainPrior(sparse, 1).apply(nodes, force);
      roughness = Math.max(0, nodes.dot(force) / total);
    }
    double mean = nodes.dot(moments.weight) / total;
    Volume shading = nodes.plus((float) -mean);
    double[] sizes = {
      mean + ofTone * moments.meanTone(),
      Math.sqrt(shading.copy().multiply(shading).dot(moments.weight) / total),
      Math.abs(ofTone) * Math.sqrt(spread)
    };
    double squaredSignal =
        GainMoments.SIGNAL * GainMoments.SIGNAL * moments.meanWeight() * grid.cells();
    double cost =
        squaredSignal
            * variance
            * (GainPrior.penalty(roughness) + TONE_RIDGE * ofTone * ofTone)
            / 2;
    return new Gain(moments.toGain(nodes, ofTone, LIMIT), nodes, ofTone, sizes, roughness, cost);
  }

  /**
   * The data's matrix is lumped onto its diagonal, which only shortens the step. The load is left
   * as it is after the step.
   */
  private void descend(Volume nodes, GainMoments moments, GainPrior prior) {
    Volume descent = nodes.zerosLike();
    prior.apply(nodes, descent);
    descent.setSum(1, moments.load, -1, descent);
    Operator matrix =
        (x, y) -> {
          prior.apply(x, y);
          for (int p = 0; p < x.planes.length; p++) {
            Rows.addProduct(y.planes[p], 1, moments.weight.planes[p], x.planes[p]);
          }
        };
    Operator uniform =
        (x, y) -> {
          y.set(x);
          solver.solve(
              y, (float) moments.meanWeight(), prior.tension, prior.tension, prior.bending);
        };
    Volume step = nodes.zerosLike();
    new ConjugateGradients(matrix, uniform, nodes)
        .solve(descent, step, TOLERANCE, MOST_ITERATIONS, left -> {});
    nodes.setSum(1, nodes, 1, step);
    moments.load.setSum(1, moments.load, -1, step.multiply(moments.weight));
  }
}
