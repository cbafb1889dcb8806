package org.epiunwarp.engine.structural;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Curvature;
import org.epiunwarp.engine.model.CurvatureProfile;
import org.epiunwarp.engine.model.Distance;
import org.epiunwarp.engine.model.LinearDistance;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.solve.admm.Admm;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/**
 * One Gauss-Newton step in the field against a {@link Partner}, by the pair's prior and its ADMM.
 */
final class FieldStep {
  /**
   * α, κ at the surface and inside, and τ: per unit of the residual's variance, in cells of {@link
   * #CELL}.
   */
  private static final double MEMBRANE = 0.015;

  private static final double SURFACE = 0.125;
  private static final double INSIDE = 500;
  private static final double FORCE_LIMIT = 5;
  private static final double CELL = 3;

  /** Further from folding than a pair's limit, since nothing here could bear a fold out. */
  private static final double SLOPE_LIMIT = 0.9;

  private static final double RHO = 10;
  private static final int ITERATIONS = 15;

  private final Partner partner;
  private final Curvature curvature;
  private final double alpha;
  private final Monitor monitor;

  FieldStep(Partner partner, Volume depth, double smoothness, Monitor monitor) {
    this.partner = partner;
    this.monitor = monitor;
    Grid grid = depth.grid.dimensionless();
    double fineness = CELL / depth.grid.along.spacing;
    double strength = smoothness * partner.noise * partner.noise * fineness;
    alpha = MEMBRANE * strength;
    curvature =
        new CurvatureProfile(
                SURFACE * strength,
                INSIDE * strength * fineness * fineness,
                FORCE_LIMIT * strength,
                depth.ramp(0.8f, 0.98f).withGrid(grid))
            .on(grid);
  }

  Volume from(Volume field) {
    return solve(field, 0);
  }

  /** The same step from nothing, but across the columns, where there is no distortion to find. */
  Volume control() {
    return solve(Volume.onFaces(partner.residual.grid), 1);
  }

  private Volume solve(Volume start, int axis) {
    Grid grid = start.grid.dimensionless();
    Distance distance = new LinearDistance(start, partner.residual, partner.slopes[axis]);
    return new Admm(Settings.defaults().with(Setting.RHO, RHO))
        .improve(
            new Objective(grid, distance, alpha, curvature, SLOPE_LIMIT),
            start.withGrid(grid),
            ITERATIONS,
            monitor)
        .withGrid(start.grid);
  }
}
