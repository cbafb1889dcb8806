package org.epiunwarp.engine.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.epiunwarp.engine.grid.Rows;

/** The two models, each as its objectives from coarse to fine. A small grid gives fewer levels. */
public final class Model {
  /** Just short of 1, so that no corrected voxel loses all its signal. */
  public static final double FOLDING_LIMIT = 0.98;

  private Model() {}

  /** The paper's model, in the pair's units: the {@link SampledDistance} and the membrane term. */
  public static List<Objective> published(Pair pair, double alpha, int levels) {
    return pyramid(
        pair,
        levels,
        level -> new Objective(level.grid(), new SampledDistance(level), alpha, null, 1));
  }

  /**
   * The {@link RunningSumDistance} with its blur, and the curvature term beside the membrane term.
   * Each level's unit of length is its own cell, so the voxel's size in mm plays no part. Columns
   * that are nowhere as bright as {@code air} are left to their neighbours.
   */
  public static List<Objective> withCurvature(
      Pair pair, double blur, float air, double alpha, CurvatureProfile curvature, int levels) {
    return withCurvature(pair, pair.grid().along.spacing, blur, air, alpha, curvature, levels);
  }

  /** The same for a coarser copy of a pair, whose own cells had that length. */
  public static List<Objective> withCurvature(
      Pair pair,
      double cell,
      double blur,
      float air,
      double alpha,
      CurvatureProfile curvature,
      int levels) {
    return pyramid(
        pair.inUnitsOf(cell),
        levels,
        level ->
            new Objective(
                level.grid().dimensionless(),
                new RunningSumDistance(level, blur, columnWeights(level, air)),
                alpha,
                curvature.on(level.grid()),
                FOLDING_LIMIT));
  }

  /** A column of pure air says nothing of the field, and so costs nothing. */
  private static float[] columnWeights(Pair pair, float air) {
    float[] weights = new ColumnSums(pair).weights();
    float[] brightest = new float[weights.length];
    float[] mean = new float[weights.length];
    for (int p = 0; air > 0 && p < pair.first.planes.length; p++) {
      Rows.sum(mean, 0.5f, pair.first.planes[p], 0.5f, pair.second.planes[p]);
      Rows.max(brightest, brightest, mean);
    }
    for (int c = 0; c < weights.length; c++) {
      weights[c] = brightest[c] < air ? 0 : weights[c];
    }
    return weights;
  }

  private static List<Objective> pyramid(
      Pair pair, int levels, Function<Pair, Objective> objective) {
    List<Objective> pyramid = new ArrayList<>();
    Pair level = pair;
    pyramid.add(objective.apply(level));
    while (pyramid.size() < levels && level.grid().coarser().cells() < level.grid().cells()) {
      level = level.averagedTo(level.grid().coarser());
      pyramid.add(objective.apply(level));
    }
    Collections.reverse(pyramid);
    return pyramid;
  }
}
