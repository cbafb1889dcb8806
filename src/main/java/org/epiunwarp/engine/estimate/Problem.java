package org.epiunwarp.engine.estimate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.epiunwarp.engine.match.Differences;
import org.epiunwarp.engine.match.Intensities;
import org.epiunwarp.engine.match.Matching;
import org.epiunwarp.engine.match.Pilot;
import org.epiunwarp.engine.match.RoughFit;
import org.epiunwarp.engine.model.Model;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Monitor;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** A raw pair made ready for a solver: scaled, aligned, and with its weights chosen. */
public final class Problem {
  /** The objectives from coarse to fine. The default model's cover only the object's box. */
  public final List<Objective> pyramid;

  final Differences differences;
  final RoughFit fit;
  final Support support;
  final OptionalDouble noise;
  final Map<String, Double> weights = new LinkedHashMap<>();

  /** What is left of the finest level, unless the pyramid has that too. */
  final @Nullable Focus finest;

  /** With every level in its pyramid. */
  public Problem(Pair raw, Settings settings, Monitor monitor) {
    this(raw, settings, false, monitor);
  }

  Problem(Pair raw, Settings settings, boolean polishesFinest, Monitor monitor) {
    boolean published = settings.get(Setting.PRESET) == Preset.PAPER;
    double smoothness = settings.get(Setting.SMOOTHNESS);
    double alpha = smoothness * settings.get(Setting.ALPHA);
    int levels = settings.find(Setting.LEVELS).orElse(Pilot.levels(raw.grid()));
    weights.put("alpha", alpha);
    Matching matching = new Matching(raw, settings.get(Setting.MOTION), monitor);
    differences = matching.differences;
    fit = matching.fit;
    Pair pair = matching.matched();
    support = new Support(pair, fit);
    if (published) {
      noise = OptionalDouble.empty();
      differences.gain = 1;
      Arrays.fill(differences.offsets, 0);
      pyramid = Model.published(Intensities.published(fit.align(raw)), alpha, levels);
      finest = null;
      return;
    }
    monitor.checkpoint();
    Weights chosen = new Weights(pair, fit.field, smoothness);
    weights.put("curvature_surface", chosen.profile.surface);
    weights.put("curvature_inside", chosen.profile.inside);
    weights.put("curvature_force_limit", chosen.profile.forceLimit);
    weights.put("noise", chosen.noise);
    noise = OptionalDouble.of(chosen.noise);
    monitor.checkpoint();
    Focus focus = new Focus(pair, chosen, alpha, fit.corrected.mean());
    boolean apart = polishesFinest && levels > 1;
    pyramid = focus.onObject(apart, apart ? levels - 1 : levels);
    finest = apart ? focus : null;
  }
}
