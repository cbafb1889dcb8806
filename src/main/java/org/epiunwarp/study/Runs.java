package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.epiunwarp.engine.field.EncodedImage;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.solve.Step;
import org.epiunwarp.settings.Preconditioner;
import org.epiunwarp.settings.Restart;
import org.epiunwarp.settings.RhoRule;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;

/** Every variant of both solvers, each run once on the whole pair . */
final class Runs {
  /** Enough for the JIT to compile a solver, so that its first variant is not the slowest. */
  private static final int WARM_UP_ITERATIONS = 3;

  final Settings settings;
  final Map<Settings, Run> results = new LinkedHashMap<>();

  Runs(List<EncodedImage> pair, Settings settings, Stages stages) {
    this.settings = settings;
    List<Settings> variants = variants();
    Solver warm = null;
    for (Settings variant : variants) {
      stages.begin((double) results.size() / variants.size(), label(variant));
      if (variant.get(Setting.SOLVER) != warm) {
        warm = variant.get(Setting.SOLVER);
        Solution.of(pair, variant.with(Setting.ITERATIONS, WARM_UP_ITERATIONS), stages.silent());
      }
      results.put(variant, new Run(Solution.of(pair, variant, stages.silent())));
    }
  }

  private List<Settings> variants() {
    List<Settings> variants = new ArrayList<>();
    for (Preconditioner kind : Variants.preconditioners(settings)) {
      variants.add(settings.with(Setting.SOLVER, Solver.GN).with(Setting.PRECONDITIONER, kind));
    }
    for (RhoRule rule : Variants.rhoRules(settings)) {
      variants.add(settings.with(Setting.RHO_RULE, rule));
    }
    for (Restart restart : Restart.values()) {
      if (restart != settings.get(Setting.RESTART)) {
        variants.add(settings.with(Setting.RESTART, restart));
      }
    }
    return variants;
  }

  List<Step> history(Settings variant) {
    return Objects.requireNonNull(results.get(variant)).history;
  }

  static String label(Settings variant) {
    return variant.get(Setting.SOLVER) == Solver.GN
        ? "GN-PCG, " + variant.text(Setting.PRECONDITIONER)
        : "ADMM, rho "
            + variant.text(Setting.RHO_RULE)
            + ", restart "
            + variant.text(Setting.RESTART);
  }

  /** A correction's figures, without its images. */
  static final class Run {
    final List<Step> history;
    final double seconds;
    final double ssdReductionPercent;
    final double nccBefore;
    final double nccAfter;

    private Run(Solution solution) {
      history = solution.history;
      seconds = solution.facts.seconds;
      ssdReductionPercent = solution.ssdReductionPercent();
      nccBefore = solution.before.correlation;
      nccAfter = solution.after.correlation;
    }
  }
}
