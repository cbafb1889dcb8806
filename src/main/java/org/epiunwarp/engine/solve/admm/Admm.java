package org.epiunwarp.engine.solve.admm;

import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Gain;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.solve.Minimiser;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.solve.SlopeConstraint;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.RhoRule;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/**
 * Multilevel ADMM: a {@link ColumnStep} and a {@link CouplingStep} in turn, until both residuals
 * are small.
 *
 * <p>ρ and the residuals are in the grid's units, as in the paper: with h₁ the spacing along the
 * columns and h³ the cell volume, the primal residual is {@code h₁‖b − z‖} and the dual one {@code
 * ρ h³ h₁‖Δz‖}.
 */
public final class Admm implements Minimiser {
  static final double PUBLISHED_FLOOR = 1e2;
  private static final double PUBLISHED_START = 1e6;
  private static final double PUBLISHED_TOLERANCE = 0.2;
  private static final int PUBLISHED_ITERATIONS = 100;

  private static final double USUAL_START = 200;

  /** The root mean square of b − z and of z's change, in cells, that counts as converged. */
  private static final double USUAL_TOLERANCE = 0.002;

  /**
   * Columns of so many cells resolve the field. A level with longer ones only polishes what it is
   * handed, so its iterations fall with the square of their length.
   */
  private static final double RESOLVING_COLUMN = 90;

  private static final int MOST_ITERATIONS = 16;
  private static final int FEWEST_ITERATIONS = 3;

  private static final String[] FIGURES = {"primal_residual", "dual_residual", "rho"};

  private final Settings settings;
  private final boolean published;

  public Admm(Settings settings) {
    this.settings = settings;
    published = settings.get(Setting.PRESET) == Preset.PAPER;
  }

  /**
   * Whether a grid's next coarser one resolves the field already, wherever that is not steep: its
   * cells are as small across the columns, too, as a resolving column's. Whoever sets the
   * iterations wants every level solved in full.
   */
  public boolean onlyPolishes(Grid grid) {
    Grid coarser = grid.coarser();
    double largest = grid.along.extent() / RESOLVING_COLUMN;
    return !settings.find(Setting.ITERATIONS).isPresent()
        && IntStream.range(0, 3)
            .allMatch(
                a ->
                    coarser.axis(a).cells == grid.axis(a).cells
                        || coarser.axis(a).spacing <= largest);
  }

  /** The first ρ. */
  public double startingRho() {
    RhoRule rule = settings.get(Setting.RHO_RULE);
    boolean balanced = rule == RhoRule.ADAPTIVE || rule == RhoRule.FLOOR;
    double paper = balanced ? PUBLISHED_START : PUBLISHED_FLOOR;
    // A stiffer z pulls harder on b.
    double usual = USUAL_START * Math.sqrt(Math.max(1, settings.get(Setting.SMOOTHNESS)));
    return settings.find(Setting.RHO).orElse(published ? paper : usual);
  }

  @Override
  public int iterations(List<Objective> pyramid, int level) {
    return iterations(pyramid.get(level - 1).grid, level);
  }

  private int iterations(Grid grid, int level) {
    double coarseness = RESOLVING_COLUMN / grid.along.cells;
    double share = level == 1 ? 1 : Math.min(1, coarseness * coarseness);
    int usual = Math.max(FEWEST_ITERATIONS, (int) Math.round(share * MOST_ITERATIONS));

    return settings.find(Setting.ITERATIONS).orElse(published ? PUBLISHED_ITERATIONS : usual);
  }

  @Override
  public Volume minimise(List<Objective> pyramid, Monitor monitor) {
    Penalty penalty = new Penalty(settings.get(Setting.RHO_RULE), startingRho());
    Objective objective = pyramid.get(0);
    objective.setGain(Gain.NONE);
    Iterate iterate = new Iterate(objective.grid);
    for (int level = 1; level <= pyramid.size(); level++) {
      monitor.beginLevel(level);
      if (level > 1) {
        objective = pyramid.get(level - 1);
        objective.adopt(pyramid.get(level - 2).gain());
        iterate = iterate.restartOn(objective, settings.get(Setting.RESTART));
      }
      solve(objective, level, iterations(pyramid, level), iterate, penalty, monitor);
    }
    if (published) {
      return iterate.b;
    }
    // Short of convergence, z is the smoother and the truer of the two.
    SlopeConstraint.project(iterate.z, objective.slopeLimit);
    return iterate.z;
  }

  /** Goes on from a field on one level, which is not the first, for so many iterations. */
  public Volume improve(Objective objective, Volume start, int iterations, Monitor monitor) {
    return improve(objective, start.copy(), 2, iterations, monitor);
  }

  /** The same on a level that {@link #onlyPolishes}. It uses the start up. */
  public Volume polish(Objective objective, Volume start, int level, Monitor monitor) {
    return improve(objective, start, level, iterations(objective.grid, level), monitor);
  }

  private Volume improve(
      Objective objective, Volume start, int level, int iterations, Monitor monitor) {
    Iterate iterate = new Iterate(start);
    Penalty penalty = new Penalty(settings.get(Setting.RHO_RULE), startingRho());
    solve(objective, level, iterations, iterate, penalty, monitor);
    SlopeConstraint.project(iterate.z, objective.slopeLimit);
    return iterate.z;
  }

  private void solve(
      Objective objective, int level, int most, Iterate iterate, Penalty penalty, Monitor monitor) {
    Grid grid = objective.grid;
    double length = grid.along.spacing;
    Variant variant = published ? Variant.PUBLISHED : Variant.FAST;
    Pool<ColumnStep> columns = new Pool<>(() -> new ColumnStep(objective, variant));
    CouplingStep coupling = new CouplingStep(objective, variant, iterate.z);
    penalty.beginLevel();
    for (int iteration = 1; iteration <= most; iteration++) {
      monitor.checkpoint();
      if (Minimiser.refitsGain(level, iteration, most)) {
        objective.refitGain(iterate.z);
      }
      double rho = penalty.rho;
      float rhoInCells = (float) (rho * length * length);
      double value =
          columns.sum(Slab.count(grid), (step, slab) -> step.update(slab, iterate, rhoInCells));
      value += coupling.update(iterate, rhoInCells);
      double primal = length * coupling.gap;
      double dual = rho * grid.cellVolume() * length * coupling.change;
      monitor.record(
          new Step(level, iteration, value * grid.cellVolume(), FIGURES, primal, dual, rho));
      if (hasConverged(iterate, rho, primal, dual)) {
        return;
      }
      penalty.update(value, primal, dual);
      if (penalty.rho != rho) {
        iterate.u.scale(rho / penalty.rho);
      }
    }
  }

  private boolean hasConverged(Iterate iterate, double rho, double primal, double dual) {
    Grid grid = iterate.b.grid;
    double factor = settings.get(Setting.TOLERANCE);
    double root = Math.sqrt((double) grid.faces());
    double dualUnit = rho * grid.cellVolume();
    if (!published) {
      return Math.max(primal, dual / dualUnit) < factor * USUAL_TOLERANCE * root;
    }
    double epsilon = factor * PUBLISHED_TOLERANCE;
    double length = grid.along.spacing;
    return primal < epsilon * (root + length * Math.max(iterate.b.norm(), iterate.z.norm()))
        && dual < epsilon * (root + dualUnit * length * iterate.u.norm());
  }
}
