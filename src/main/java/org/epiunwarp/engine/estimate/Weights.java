package org.epiunwarp.engine.estimate;

import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.match.Intensities;
import org.epiunwarp.engine.model.CurvatureProfile;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.solve.Prolongation;

/**
 * The weights of the default model, from a roughly corrected pair on the robust scale. Lengths are
 * in its cells along the columns.
 */
final class Weights {
  /** κ and τ per unit of strength. */
  private static final double SURFACE = 2;

  private static final double FORCE_LIMIT = 35;

  /** κ inside, per squared cell of the object's thickness: a finer grid sees less curvature. */
  private static final double INSIDE = 4;

  /** The strength is the noise to this power. The variance itself smooths noisy pairs too much. */
  private static final double POWER = 1.5;

  /** Even a noiseless pair departs from the model by about this much. */
  private static final double LEAST_NOISE = 2.5;

  /**
   * The columns are not blurred up to the second figure's noise. Beyond, they approach the first.
   */
  private static final double MOST_BLUR = 0.25;

  private static final double CLEAN = 3.7;

  /** The mask's blur, whose fall marks the band where the field's sources lie. */
  private static final double BAND = 1.6;

  private static final long MOST_MASK_CELLS = 1_000_000;
  private static final double MASK_BLUR = 1;

  /** Slices with so many cells in all give the noise to about one percent. */
  private static final long NOISE_CELLS = 150_000;

  /** Noise is measured in plain tissue: scanners filter the background, and bright fluid moves. */
  private static final float DARKEST_TISSUE = 0.5f * Intensities.TISSUE;

  private static final float BRIGHTEST_TISSUE = 1.2f * Intensities.TISSUE;

  private static final double AIR_MARGIN = 3;

  /** The median magnitude of the second difference of two unit noises' difference: 0.6745 √12. */
  private static final double MEDIAN_ROUGHNESS = 2.337;

  /** The standard deviation of one image's noise. */
  final double noise;

  final CurvatureProfile profile;

  /** Takes a pair and a rough field, which may be on a coarser grid. */
  Weights(Pair pair, Volume field, double smoothness) {
    Grid grid = pair.grid();
    int slices = (int) Math.ceil((double) NOISE_CELLS * grid.depth.cells / grid.cells());
    Pair sample =
        pair.with(Resampling.slices(pair.first, slices), Resampling.slices(pair.second, slices));
    noise = noise(corrected(sample, field));
    double strength = smoothness * StrictMath.pow(variance(), POWER / 2);
    Volume image = corrected(pair.coarsenedTo(MOST_MASK_CELLS), field).mean();
    image = image.withGrid(image.grid.inUnitsOf(grid.along.spacing));
    ObjectMask object = new ObjectMask(Resampling.blur(image, MASK_BLUR, MASK_BLUR), noise);
    double thickness = object.thickness();
    double inside = Math.max(SURFACE, INSIDE * thickness * thickness);
    profile =
        new CurvatureProfile(
            strength * SURFACE, strength * inside, strength * FORCE_LIMIT, object.interior(BAND));
  }

  private static Pair corrected(Pair pair, Volume field) {
    return pair.corrected(Prolongation.to(pair.grid(), field, Kernel.LINEAR));
  }

  double blur() {
    return MOST_BLUR * Math.max(0, 1 - CLEAN / noise);
  }

  /** What the background's noise seldom reaches, unless tissue is hardly brighter. */
  float air() {
    return (float) Math.min(AIR_MARGIN * noise, DARKEST_TISSUE / 4);
  }

  private double variance() {
    return noise * noise + LEAST_NOISE * LEAST_NOISE;
  }

  /** What the rough field left unexplained is smooth from column to column, and noise is not. */
  private static double noise(Pair corrected) {
    Volume mean = corrected.mean();
    Histogram roughness = new Histogram();
    for (int p = 0; p < mean.planes.length; p++) {
      addTissue(roughness, corrected.first.planes[p], corrected.second.planes[p], mean.planes[p]);
    }
    return roughness.quantile(0.5, 0) / MEDIAN_ROUGHNESS;
  }

  private static void addTissue(Histogram roughness, float[] first, float[] second, float[] mean) {
    for (int c = 1; c < mean.length - 1; c++) {
      if (mean[c] > DARKEST_TISSUE && mean[c] < BRIGHTEST_TISSUE) {
        float beside = (first[c - 1] - second[c - 1]) + (first[c + 1] - second[c + 1]);
        roughness.add(2 * (first[c] - second[c]) - beside);
      }
    }
  }
}
