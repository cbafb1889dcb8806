package org.epiunwarp.engine.estimate;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Differences;
import org.epiunwarp.engine.match.Intensities;
import org.epiunwarp.engine.match.RoughFit;
import org.epiunwarp.engine.model.Gain;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Minimiser;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.engine.solve.admm.Admm;
import org.epiunwarp.engine.solve.gaussnewton.GaussNewton;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;

/** A pair's field, with all that was found or chosen on the way. */
public final class Estimate {
  /** How far along a correction is once the field is known. */
  public static final double SHARE_OF_WORK = 0.9;

  private static final double SHARE_OF_PREPARING = 0.15;

  /** Restoring detail sharpens noise too, and pays only where the signal is this many times it. */
  private static final double CLEAR_OF_NOISE = 12;

  public final Facts facts;
  public final RoughFit fit;

  private final Gain gain;

  private final Volume field;

  private Estimate(Volume field, RoughFit fit, Gain gain, Facts facts) {
    this.gain = gain;
    this.fit = fit;
    this.field = field;
    this.facts = facts;
  }

  public static Estimate of(Pair raw, Settings chosen, Progress progress, Consumer<Step> history) {
    long start = System.nanoTime();
    boolean byAdmm = chosen.get(Setting.SOLVER) == Solver.ADMM;
    Admm admm = new Admm(chosen);
    Problem problem =
        new Problem(raw, chosen, byAdmm && admm.onlyPolishes(raw.grid()), progress::checkpoint);
    Focus finest = problem.finest;
    int levels = problem.pyramid.size() + (finest == null ? 0 : 1);
    Settings used =
        chosen
            .with(Setting.LEVELS, levels)
            .with(Setting.THREADS, chosen.find(Setting.THREADS).orElse(Parallel.threads()));
    used = byAdmm ? used.with(Setting.RHO, admm.startingRho()) : used;
    Minimiser minimiser = byAdmm ? admm : new GaussNewton(chosen);
    Gauge gauge = new Gauge(problem.pyramid, levels, minimiser, progress, history);
    Volume field = minimiser.minimise(problem.pyramid, gauge);
    Gain gain = problem.pyramid.get(problem.pyramid.size() - 1).gain();
    if (finest != null) {
      gauge.beginLevel(levels);
      field =
          finest.finish(
              field, gain, (objective, from) -> admm.polish(objective, from, levels, gauge));
    } else if (!field.grid.hasCellsOf(raw.grid())) {
      field = Resampling.toFaces(field, raw.grid(), Kernel.LINEAR);
    }
    problem.differences.include(gain);
    double seconds = (System.nanoTime() - start) / 1e9;
    return new Estimate(
        field.withGrid(raw.grid()), problem.fit, gain, new Facts(raw, problem, used, seconds));
  }

  /** The coarse pair with the gain undone, but not the field. */
  public Pair evened() {
    return gain.evened(fit.unaligned);
  }

  /** At cell centres, of the scan with that share of the field. */
  public Volume displacement(float share) {
    Volume centres = Volume.onCells(field.grid);
    Parallel.forEach(
        centres.planes.length,
        p ->
            Rows.sum(
                centres.planes[p], share / 2, field.planes[p], share / 2, field.planes[p + 1]));
    return centres;
  }

  /** False once extreme weights have overrun single precision. */
  public boolean isFinite() {
    return Double.isFinite(field.norm());
  }

  /** What is worth keeping once the field itself has been used. */
  public static final class Facts {
    public final double secondFactor;
    public final double gain;
    public final RigidMotion motion;
    public final Differences differences;
    public final Support support;

    /** On the first image's scale, the least that stands well clear of the noise. */
    public final float air;

    /** The square of that, as a part of the tissue's intensity. */
    public final float noisiness;

    /** One image's, on the robust scale. The paper's model does not measure it. */
    public final OptionalDouble noise;

    public final Map<String, Double> weights;
    public final Settings settings;
    public final double seconds;

    private Facts(Pair raw, Problem problem, Settings settings, double seconds) {
      secondFactor = -(double) raw.secondShare / raw.firstShare;
      differences = problem.differences;
      support = problem.support;
      double clear = CLEAR_OF_NOISE * problem.noise.orElse(0);
      air = (float) (clear / differences.scale);
      noisiness = (float) (clear * clear / (Intensities.TISSUE * Intensities.TISSUE));
      noise = problem.noise;
      gain = differences.gain;
      motion = problem.fit.motion;
      weights = Collections.unmodifiableMap(problem.weights);
      this.settings = settings;
      this.seconds = seconds;
    }
  }

  /** Turns iterations into a fraction of the work. Each level counts thrice the one before. */
  private static final class Gauge implements Monitor {
    private final List<Objective> pyramid;
    private final int levels;
    private final Minimiser minimiser;
    private final Progress progress;
    private final Consumer<Step> history;

    Gauge(
        List<Objective> pyramid,
        int levels,
        Minimiser minimiser,
        Progress progress,
        Consumer<Step> history) {
      this.levels = levels;
      this.history = history;
      this.pyramid = pyramid;
      this.minimiser = minimiser;
      this.progress = progress;
    }

    @Override
    public void checkpoint() {
      progress.checkpoint();
    }

    @Override
    public void beginLevel(int level) {
      show(level, 0);
    }

    @Override
    public void record(Step step) {
      history.accept(step);
      show(
          step.level,
          (double) step.iteration
              / minimiser.iterations(pyramid, Math.min(step.level, pyramid.size())));
    }

    private void show(int level, double within) {
      double done = Math.pow(3, level - 1 - levels) * (1 + 2 * within);
      progress.progress(
          SHARE_OF_PREPARING + (SHARE_OF_WORK - SHARE_OF_PREPARING) * done,
          "Level " + level + " of " + levels);
    }
  }
}
