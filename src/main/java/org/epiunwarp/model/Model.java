package org.epiunwarp.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.grid.Grid;
import org.jspecify.annotations.Nullable;

/** The continuous problem, which gives an {@link Objective} on each level of a pyramid. */
public final class Model {
  /** Just short of 1, so that no corrected voxel loses all its signal. */
  public static final double FOLDING_LIMIT = 0.98;

  private final Pair pair;
  private final double alpha;
  private final @Nullable CurvatureProfile curvature;

  private Model(Pair pair, double alpha, @Nullable CurvatureProfile curvature) {
    this.pair = pair;
    this.alpha = alpha;
    this.curvature = curvature;
  }

  /** The paper's model: the {@link SampledDistance} and the membrane term. */
  public static Model published(Pair pair, double alpha) {
    return new Model(pair, alpha, null);
  }

  /** The {@link RunningSumDistance}, with the curvature term beside the membrane term. */
  public static Model withCurvature(Pair pair, double alpha, CurvatureProfile curvature) {
    return new Model(pair, alpha, curvature);
  }

  /** The objectives from coarse to fine. A grid too small to halve so often gives fewer levels. */
  public List<Objective> pyramid(int levels) {
    List<Objective> pyramid = new ArrayList<>();
    Pair level = pair;
    pyramid.add(objective(level));
    while (pyramid.size() < levels && level.grid().coarser().cells() < level.grid().cells()) {
      level = level.averagedTo(level.grid().coarser());
      pyramid.add(objective(level));
    }
    Collections.reverse(pyramid);
    return pyramid;
  }

  private Objective objective(Pair level) {
    Grid grid = level.grid();
    return curvature == null
        ? new Objective(grid, new SampledDistance(level), alpha, null, 1)
        : new Objective(
            grid.dimensionless(),
            new RunningSumDistance(level),
            alpha,
            curvature.on(grid),
            FOLDING_LIMIT);
  }
}
