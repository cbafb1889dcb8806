package org.epiunwarp.engine.solve.gaussnewton;

import java.util.List;
import org.epiunwarp.engine.algebra.ConjugateGradients;
import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Gain;
import org.epiunwarp.engine.model.Model;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.solve.Minimiser;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.solve.Prolongation;
import org.epiunwarp.engine.solve.SlopeConstraint;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/**
 * Multilevel Gauss-Newton: solve {@code H s = −∇J} roughly by {@link ConjugateGradients}, take a
 * {@link LineSearch} step, and stop when the change in J, the step and the gradient are all small.
 * Those tests are in the grid's units, as in the paper.
 */
public final class GaussNewton implements Minimiser {
  /** η, the relative residual at which the conjugate gradients stop. */
  public static final double FORCING_TERM = 0.1;

  private static final int PUBLISHED_PCG_ITERATIONS = 100;
  private static final int USUAL_PCG_ITERATIONS = 30;
  private static final int ITERATIONS = 10;
  private static final double OBJECTIVE_TOLERANCE = 1e-3;
  private static final double STEP_TOLERANCE = 1e-2;
  private static final double GRADIENT_TOLERANCE = 1e-2;
  private static final String[] FIGURES = {"pcg_iterations", "gradient_norm", "step_length"};

  private final Settings settings;
  private final Inspector inspector;

  /** Is shown each Newton system before it is solved, and must leave it as it is. */
  public interface Inspector {
    void inspect(int level, int iteration, NewtonSystem system);
  }

  public GaussNewton(Settings settings) {
    this(settings, (level, iteration, system) -> {});
  }

  public GaussNewton(Settings settings, Inspector inspector) {
    this.settings = settings;
    this.inspector = inspector;
  }

  @Override
  public int iterations(List<Objective> pyramid, int level) {
    return settings.find(Setting.ITERATIONS).orElse(ITERATIONS);
  }

  @Override
  public Volume minimise(List<Objective> pyramid, Monitor monitor) {
    Volume field = Volume.onFaces(pyramid.get(0).grid);
    for (int level = 1; level <= pyramid.size(); level++) {
      monitor.beginLevel(level);
      Objective objective = pyramid.get(level - 1);
      objective.adopt(level == 1 ? Gain.NONE : pyramid.get(level - 2).gain());
      if (level > 1) {
        field = Prolongation.to(objective, field);
        // Interpolation and rounding can carry a slope onto the barrier.
        SlopeConstraint.project(field, (float) Model.FOLDING_LIMIT);
      }
      solve(objective, level, iterations(pyramid, level), field, monitor);
    }
    return field;
  }

  private void solve(Objective objective, int level, int most, Volume field, Monitor monitor) {
    Grid grid = objective.grid;
    double volume = grid.cellVolume();
    double length = grid.along.spacing;
    double tolerance = settings.get(Setting.TOLERANCE);
    boolean published = settings.get(Setting.PRESET) == Preset.PAPER;
    int mostPcg = published ? PUBLISHED_PCG_ITERATIONS : USUAL_PCG_ITERATIONS;
    NewtonSystem system = new NewtonSystem(objective, settings.get(Setting.BETA));
    Operator preconditioner = system.preconditioner(settings.get(Setting.PRECONDITIONER));
    ConjugateGradients pcg = new ConjugateGradients(system, preconditioner, field);
    Volume ascent = field.zerosLike();
    // The scale of the tests is the objective at b = 0.
    double scale = 1 + volume * system.expandAt(ascent);
    LineSearch search = new LineSearch(system, system.expandAt(field));
    double gradient = volume / length * system.gradient.norm();
    monitor.record(new Step(level, 0, volume * search.total(), FIGURES, 0, gradient, 0));
    for (int iteration = 1; iteration <= most; iteration++) {
      double before = search.total();
      if (!published && Minimiser.refitsGain(level, iteration, most)) {
        search.refitGain(field);
      }
      inspector.inspect(level, iteration, system);
      int inner =
          pcg.solve(system.gradient, ascent, FORCING_TERM, mostPcg, r -> monitor.checkpoint());

      double step = search.search(field, ascent, monitor);
      gradient = volume / length * system.gradient.norm();
      monitor.record(
          new Step(level, iteration, volume * search.total(), FIGURES, inner, gradient, step));
      boolean converged =
          volume * (before - search.total()) <= tolerance * OBJECTIVE_TOLERANCE * scale
              && length * search.moved.norm()
                  <= tolerance * STEP_TOLERANCE * (1 + length * field.norm())
              && gradient <= tolerance * GRADIENT_TOLERANCE * scale;
      if (converged || step == 0) {
        return;
      }
    }
  }
}
