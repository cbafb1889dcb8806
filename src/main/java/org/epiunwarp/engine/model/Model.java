package org.epiunwarp.engine.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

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
   * Each level's unit of length is its own cell, so the voxel's size in mm plays no part.
   */
  public static List<Objective> withCurvature(
      Pair pair, double blur, double alpha, CurvatureProfile curvature, int levels) {
    return pyramid(
        pair.dimensionless(),
        levels,
        level ->
            new Objective(
                level.grid().dimensionless(),
                new RunningSumDistance(level, blur, new ColumnSums(level).weights()),
                alpha,
                curvature.on(level.grid()),
                FOLDING_LIMIT));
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
