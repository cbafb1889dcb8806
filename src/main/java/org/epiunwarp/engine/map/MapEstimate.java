package org.epiunwarp.engine.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Curvature;
import org.epiunwarp.engine.model.CurvatureProfile;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Refused;
import org.epiunwarp.remark.Remarks;
import org.jspecify.annotations.Nullable;

/**
 * The field that a gradient-echo map shows: unwrapped, smoothed, and carried on past the object.
 */
public final class MapEstimate {
  /** Signal below this part of the typical is left out: its phase is mostly noise. */
  private static final float FAINTEST = 0.15f;

  /** κ at the surface and inside, and τ, for a unit ratio of noise to the field's spread. */
  private static final double SURFACE = 1;

  private static final double INSIDE = 1000;
  private static final double FORCE_LIMIT = 10;

  /** Those figures are for an object of so many cells, and the surface's band is so many wide. */
  private static final double USUAL_CELLS = 2e5;

  private static final double BAND = 1.2;

  /** A brighter voxel counts no more: the model's own error then outweighs its noise. */
  private static final float BRIGHTEST = 1.5f;

  /** In turns: noise that no map which can be unwrapped has. */
  private static final double MUCH_NOISE = 0.06;

  private static final int MOST_SAMPLES = 20_000;

  /** In the unit that the map came in. */
  public final float[] field;

  /** The map itself at the field's turns, and zero where it was left out. */
  public final float[] measured;

  /** The noise's standard deviation in typical tissue, in that unit. */
  public final double noise;

  public final Remarks remarks = new Remarks();

  /**
   * Takes flat arrays.
   *
   * @param map NaN where nothing was measured
   * @param period the step by which it wraps
   * @param magnitude without one, the phase's own smoothness shows where the object is
   */
  public MapEstimate(
      Layout layout, float[] map, double period, float @Nullable [] magnitude, Progress progress) {
    float[] phase = new float[map.length];
    Rows.scale(phase, (float) (1 / period), Rows.finite(map));
    float[] roughness = roughness(phase, layout.size());
    float[] strength =
        strength(layout, map, magnitude != null ? magnitude : smoothness(layout, roughness));
    Unwrapping unwrapping = new Unwrapping(phase, strength, layout.size());
    float[] weights = new float[map.length];
    float[] sure = new float[map.length];
    Histogram rough = new Histogram();
    for (int i = 0; i < map.length; i++) {
      float signal = Math.min(strength[i], BRIGHTEST);
      weights[i] = Math.max(0, signal * signal - FAINTEST * FAINTEST);
      sure[i] = unwrapping.done.get(i) ? weights[i] : 0;
      rough.add(strength[i] >= 1 ? roughness[i] : 0);
    }
    double deviation = Math.max(1e-5, rough.noiseOfSecondDifferences());
    Volume fitted = filled(layout.toVolume(unwrapping.unwrapped), layout.toVolume(sure));
    double[] centreAndSpread = centreAndSpread(unwrapping.unwrapped, sure);
    PhaseFit.improve(
        fitted,
        layout.toVolume(phase),
        layout.toVolume(weights),
        curvature(layout.toVolume(strength), deviation, Math.max(deviation, centreAndSpread[1])),
        progress);
    field = layout.toFlat(fitted);
    // The scanner is tuned to the object, so only whole turns can have been added to its middle.
    double[] stored = centreAndSpread(phase, sure);
    Rows.add(field, (float) -Math.rint(centreAndSpread[0] - stored[0]));
    measured = new float[map.length];
    for (int i = 0; i < map.length; i++) {
      measured[i] =
          weights[i] > 0
              ? (float) period * (field[i] + Unwrapping.wrapped(phase[i] - field[i]))
              : 0;
    }
    Rows.scale(field, (float) period, field);
    noise = deviation * period;
    if (deviation > MUCH_NOISE) {
      remarks.add(
          MapCause.MAP_IS_NOISE.say(
              "The map's phase is so noisy, at %.0f%% of a turn, that it may not have been unwrapped rightly. Look at the field in the report, and check that the images are of one scan.",
              100 * deviation));
    }
  }

  /** The second difference along the rows, which a steep field does not raise. */
  private static float[] roughness(float[] phase, int[] size) {
    float[] roughness = new float[phase.length];
    for (int i = 1; i + 1 < phase.length; i++) {
      boolean within = i % size[0] > 0 && i % size[0] < size[0] - 1;
      roughness[i] =
          within ? Math.abs(Unwrapping.wrapped(phase[i - 1] - 2 * phase[i] + phase[i + 1])) : 0.25f;
    }
    return roughness;
  }

  /** Stands in for a magnitude. Noise alone has a mean roughness of a quarter turn. */
  private static float[] smoothness(Layout layout, float[] roughness) {
    double cell = layout.grid.along.spacing;
    float[] smoothness =
        layout.toFlat(Resampling.blur(layout.toVolume(roughness), 0.8 * cell, 0.8 * cell));
    for (int i = 0; i < smoothness.length; i++) {
      smoothness[i] = Math.max(0, 1 - smoothness[i] / 0.18f);
    }
    return smoothness;
  }

  /** The magnitude over its typical value, and zero where nothing was measured. */
  private static float[] strength(Layout layout, float[] map, float[] magnitude) {
    float[] strength = new float[map.length];
    for (int i = 0; i < map.length; i++) {
      strength[i] = Float.isFinite(map[i] + magnitude[i]) ? Math.max(0, magnitude[i]) : 0;
    }
    double typical = Histogram.of(layout.toVolume(strength)).typical(Float.MAX_VALUE);
    if (!(typical > 0)) {
      throw new Refused(
          Refusal.BAD_FIELD, "it holds no signal. Give the map's images as the scanner made them.");
    }
    // The margin keeps a uniform magnitude from falling just short of 1.
    Rows.scale(strength, (float) (1.05 / typical), strength);
    return strength;
  }

  /** The median of the values that have weight, and their median distance from it. */
  private static double[] centreAndSpread(float[] values, float[] weights) {
    // An odd step does not follow the rows.
    int stride = Math.max(7, values.length / MOST_SAMPLES | 1);
    double[] sample =
        IntStream.iterate(0, i -> i + stride)
            .limit(values.length / stride)
            .filter(i -> weights[i] > 0.25)
            .mapToDouble(i -> values[i])
            .toArray();
    double centre = sample.length == 0 ? 0 : Median.of(Arrays.stream(sample));
    return new double[] {
      centre,
      sample.length == 0 ? 0 : Median.of(Arrays.stream(sample).map(v -> Math.abs(v - centre)))
    };
  }

  /**
   * The values where they have weight, and elsewhere their mean over an ever wider neighbourhood.
   */
  private static Volume filled(Volume values, Volume weights) {
    return spread(values.copy().multiply(weights), weights);
  }

  private static Volume spread(Volume sums, Volume weights) {
    Grid coarser = sums.grid.coarser();
    Volume wider;
    if (coarser.cells() == sums.grid.cells()) {
      wider =
          sums.zerosLike().plus((float) (sums.sum() / Math.max(Float.MIN_NORMAL, weights.sum())));
    } else {
      Volume coarse =
          spread(
              Resampling.toCells(sums, coarser, Kernel.AVERAGE),
              Resampling.toCells(weights, coarser, Kernel.AVERAGE));
      wider = Resampling.toCells(coarse, sums.grid, Kernel.LINEAR);
    }
    float faint = FAINTEST * FAINTEST;
    wider.setSum(faint, wider, 1, sums);
    return wider.divide(weights.plus(faint));
  }

  /** The field's sources lie at the surface, and inside it is nearly harmonic. */
  private static Curvature curvature(Volume strength, double noise, double spread) {
    double cell = strength.grid.along.spacing;
    Volume mask = strength.ramp(FAINTEST, 2 * FAINTEST);
    // A finer grid sees less curvature in each cell.
    double fineness = mask.sum() * strength.grid.cellVolume() / (cell * cell * cell) / USUAL_CELLS;
    double ratio = noise * noise / (spread * spread) * fineness;
    return new CurvatureProfile(
            SURFACE * ratio,
            INSIDE * ratio,
            FORCE_LIMIT * ratio * spread / Math.sqrt(fineness),
            CurvatureProfile.interior(mask, BAND * cell))
        .onItsOwnCells();
  }
}
