package org.epiunwarp.estimate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epiunwarp.grid.Grid;
import org.epiunwarp.grid.Kernel;
import org.epiunwarp.grid.Volume;
import org.epiunwarp.model.Model;
import org.epiunwarp.model.Objective;
import org.epiunwarp.model.Pair;
import org.epiunwarp.model.RigidMotion;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.solve.Monitor;
import org.epiunwarp.solve.Prolongation;

/** A raw pair made ready for a solver: scaled, aligned, and with its weights chosen. */
public final class Problem {
  private static final long MOST_PILOT_CELLS = 120_000;

  /** The objectives from coarse to fine. */
  public final List<Objective> pyramid;

  final double gain;
  final RigidMotion motion;
  final Map<String, Double> weights = new LinkedHashMap<>();

  public Problem(Pair raw, Settings settings, Monitor monitor) {
    boolean published = settings.get(Setting.PRESET) == Preset.PAPER;
    double smoothness = settings.get(Setting.SMOOTHNESS);
    double alpha = smoothness * settings.get(Setting.ALPHA);
    int levels = settings.find(Setting.LEVELS).orElse(Pilot.levels(raw.grid()));
    weights.put("alpha", alpha);
    if (published && !settings.get(Setting.MOTION)) {
      gain = 1;
      motion = RigidMotion.NONE;
      pyramid = Model.published(Intensities.published(raw), alpha).pyramid(levels);
      return;
    }
    Intensities intensities = new Intensities(raw);
    Pair scaled = intensities.scaled();
    monitor.checkpoint();
    motion = settings.get(Setting.MOTION) ? MotionFit.of(scaled) : RigidMotion.NONE;
    Volume rough = roughField(scaled, motion, monitor);
    if (published) {
      gain = 1;
      pyramid =
          Model.published(Intensities.published(aligned(raw, motion, rough)), alpha)
              .pyramid(levels);
      return;
    }
    gain = intensities.gain();
    Pair pair = aligned(scaled, motion, rough).dimensionless();
    monitor.checkpoint();
    Weights chosen = new Weights(pair.corrected(rough), smoothness);
    weights.put("curvature_surface", chosen.surface);
    weights.put("curvature_inside", chosen.inside);
    weights.put("noise", chosen.noise);
    monitor.checkpoint();
    pyramid = Model.withCurvature(pair, alpha, chosen.profile).pyramid(levels);
  }

  private static Volume roughField(Pair pair, RigidMotion motion, Monitor monitor) {
    Grid grid = pair.grid().coarsenedTo(MOST_PILOT_CELLS);
    Pair coarse = aligned(pair.averagedTo(grid), motion, Volume.onFaces(grid));
    return Prolongation.to(pair.grid(), Pilot.field(coarse, monitor), Kernel.LINEAR);
  }

  private static Pair aligned(Pair pair, RigidMotion motion, Volume field) {
    return pair.with(pair.first, motion.undo(pair.second, field, -pair.secondShare));
  }
}
