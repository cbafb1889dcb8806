package org.epiunwarp.engine.solve.admm;

import org.epiunwarp.engine.algebra.ColumnMatrices;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.model.ColumnModel;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.solve.SlopeConstraint;

/**
 * The b-step, {@code b = argmin f(b) + ρ/2 ‖b − z + u‖²_M} within the slope limit, for one slab of
 * columns. An instance is a workspace for one thread.
 */
final class ColumnStep {
  private static final int MOST_SQP_STEPS = 4;

  /** SQP ends once a step gains less than this part of the slab's value. */
  private static final double SQP_TOLERANCE = 1e-3;

  private final Variant variant;
  private final int faces;
  private final ColumnModel model;
  private final ColumnMatrices hessians;
  private final SlopeConstraint constraint;
  private final float[][] anchor;
  private final float[][] target;

  /** Each column's best point so far, and its value. */
  private final float[][] best;

  private final float[] bestValue = new float[Slab.WIDTH];

  /** 1 for the columns whose last trial was their best, else 0. */
  private final float[] accepted = new float[Slab.WIDTH];

  ColumnStep(Objective objective, Variant variant) {
    this.variant = variant;
    int cells = objective.grid.along.cells;
    faces = cells + 1;
    model = new ColumnModel(objective);
    hessians = new ColumnMatrices(faces, 1);
    constraint = new SlopeConstraint(cells, objective.slopeLimit);
    anchor = Slab.rows(faces);
    target = Slab.rows(faces);
    best = Slab.rows(faces);
  }

  /** Updates one slab of b, and gives f at the point that the step started from. */
  double update(int slab, Iterate iterate, float rho) {
    return variant == Variant.FAST
        ? linearised(slab, iterate, rho)
        : sequential(slab, iterate, rho);
  }

  /** One Gauss-Newton step from z. */
  private double linearised(int slab, Iterate iterate, float rho) {
    Slab.load(iterate.z, slab, model.field);
    Slab.load(iterate.u, slab, target);
    model.expand(slab);
    double value = model.value();
    model.addSpring(rho, rho * variant.tension, target);
    solveQp();
    Slab.store(target, slab, iterate.b);
    return value;
  }

  /** Sequential quadratic programming from b, with backtracking in each column. */
  private double sequential(int slab, Iterate iterate, float rho) {
    Slab.load(iterate.z, slab, anchor);
    Slab.load(iterate.u, slab, target);
    for (int f = 0; f < faces; f++) {
      Rows.add(anchor[f], -1, target[f]);
    }
    Slab.load(iterate.b, slab, model.field);
    double value = expand(slab, rho);
    judge(true);
    for (int step = 0; step < MOST_SQP_STEPS; step++) {
      double before = Rows.total(bestValue);
      solveQp();
      for (int f = 0; f < faces; f++) {
        nextTrial(model.field[f], best[f], target[f]);
      }
      expand(slab, rho);
      judge(false);
      if (before - Rows.total(bestValue) <= SQP_TOLERANCE * before && step > 0) {
        break;
      }
    }
    Slab.store(best, slab, iterate.b);
    return value;
  }

  private double expand(int slab, float rho) {
    model.expand(slab);
    double value = model.value();
    for (int f = 0; f < faces; f++) {
      Rows.sum(target[f], 1, model.field[f], -1, anchor[f]);
    }
    model.addSpring(rho, rho * variant.tension, target);
    return value;
  }

  private void solveQp() {
    for (int f = 0; f < faces; f++) {
      Rows.copy(model.diagonal[f], hessians.bands[0][f]);
      Rows.copy(model.offDiagonal[f], hessians.bands[1][f]);
    }
    hessians.factor();
    hessians.solve(model.gradient);
    for (int f = 0; f < faces; f++) {
      Rows.sum(target[f], 1, model.field[f], -1, model.gradient[f]);
    }
    constraint.enforce(target, model.diagonal, model.offDiagonal);
  }

  private void judge(boolean first) {
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      boolean better = first || model.value(lane) <= bestValue[lane];
      accepted[lane] = better ? 1 : 0;
      bestValue[lane] = better ? model.value(lane) : bestValue[lane];
    }
    for (int f = 0; f < faces; f++) {
      keepAccepted(best[f], model.field[f]);
    }
  }

  private void keepAccepted(float[] kept, float[] trial) {
    for (int i = 0; i < kept.length; i++) {
      kept[i] = accepted[i] * trial[i] + (1 - accepted[i]) * kept[i];
    }
  }

  /** A column that improved takes its new step, and any other goes back half-way. */
  private void nextTrial(float[] trial, float[] kept, float[] next) {
    for (int i = 0; i < trial.length; i++) {
      trial[i] = accepted[i] * next[i] + (1 - accepted[i]) * 0.5f * (trial[i] + kept[i]);
    }
  }
}
