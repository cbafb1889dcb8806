package org.epiunwarp.estimate;

import org.epiunwarp.grid.Grid;
import org.epiunwarp.grid.Histogram;
import org.epiunwarp.grid.Kernel;
import org.epiunwarp.grid.Resampling;
import org.epiunwarp.grid.Volume;
import org.epiunwarp.model.CurvatureProfile;
import org.epiunwarp.model.Pair;

/** The curvature weights, chosen from a roughly corrected pair on the robust scale. */
final class Weights {
  /** κ over the noise's variance. */
  private static final double SURFACE = 6;

  private static final double INSIDE = 2000;

  /** Even a noiseless pair departs from the model by about this much. */
  private static final double LEAST_NOISE = 2;

  /** How deep the field's sources reach, in cells along the columns. */
  private static final double BAND = 1.5;

  private static final long MOST_MASK_CELLS = 1_000_000;
  private static final double MASK_BLUR = 1;

  /** Brighter than this is surely tissue, whatever a scanner does to the background. */
  private static final float SURELY_TISSUE = Intensities.TISSUE / 2;

  /** The median magnitude of the difference of two standard normal variables. */
  private static final double MEDIAN_DIFFERENCE = 0.954;

  final double noise;
  final double surface;
  final double inside;
  final CurvatureProfile profile;

  Weights(Pair corrected, double smoothness) {
    Grid grid = corrected.grid();
    Volume mean = corrected.mean();
    noise = noise(corrected, mean);
    double variance = noise * noise + LEAST_NOISE * LEAST_NOISE;
    surface = smoothness * SURFACE * variance;
    inside = smoothness * INSIDE * variance;
    Volume image = Resampling.toCells(mean, grid.coarsenedTo(MOST_MASK_CELLS), Kernel.AVERAGE);
    ObjectMask object = new ObjectMask(Resampling.blur(image, MASK_BLUR, MASK_BLUR), noise);
    profile = new CurvatureProfile(surface, inside, object.interior(BAND));
  }

  /** The standard deviation of one image's noise, from what differs between the two in tissue. */
  private static double noise(Pair corrected, Volume mean) {
    Histogram differences = new Histogram();
    for (int p = 0; p < mean.planes.length; p++) {
      addTissue(differences, corrected.first.planes[p], corrected.second.planes[p], mean.planes[p]);
    }
    return differences.quantile(0.5, 0) / MEDIAN_DIFFERENCE;
  }

  private static void addTissue(
      Histogram differences, float[] first, float[] second, float[] mean) {
    for (int c = 0; c < mean.length; c++) {
      if (mean[c] > SURELY_TISSUE) {
        differences.add(first[c] - second[c]);
      }
    }
  }
}
