package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.Random;
import org.epiunwarp.engine.algebra.Polynomials;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.QuadraticSampler;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.VolumeMap;
import org.jspecify.annotations.Nullable;

/**
 * The points of the head at which volumes are compared. Sixteen numbers a volume need only some
 * thousands, if they are spread over the head and favour its edges. They come in random order, so
 * the first few are a fair sample too.
 */
final class Probes {
  private static final int MOST = 24_000;

  /** The object is what passes this part of the typical bright value. */
  private static final double DARKEST = 0.2;

  /** How likely a point is to be taken where the image is flat. At an edge it is sure to be. */
  private static final double FLAT_SHARE = 0.25;

  /** A slab's last slices move in and out of view, but a thin one cannot spare them. */
  private static final int MARGIN = 2;

  private static final int THINNEST_WITH_MARGIN = 12;

  /** By axis, in the grid's unit from its middle. */
  final float[][] positions;

  /** The object's root mean square radius. */
  final double radius;

  private float @Nullable [][][] eddyTerms;

  private Probes(float[][] positions, double radius) {
    this.positions = positions;
    this.radius = radius;
  }

  /** Takes a corrected image of the head. */
  static Probes of(Volume head) {
    Grid grid = head.grid;
    Volume image = FitImage.fine(head, 2).volume;
    double darkest = DARKEST * Histogram.of(image).typical(Float.MAX_VALUE);
    QuadraticSampler sampler = new QuadraticSampler(image);
    Random random = new Random(0);
    float[][] positions = new float[3][MOST];
    double[] at = new double[3];
    int count = 0;
    for (long tried = 0; count < MOST && tried < Math.min(40L * MOST, 4 * grid.cells()); tried++) {
      Arrays.setAll(at, a -> draw(grid.axis(a), random));
      float value =
          sampler.at(
              image.grid.along.index(at[0]),
              image.grid.width.index(at[1]),
              image.grid.depth.index(at[2]));
      double edge =
          Math.abs(sampler.gradient[0])
              + Math.abs(sampler.gradient[1])
              + Math.abs(sampler.gradient[2]);
      if (value > darkest && random.nextDouble() < FLAT_SHARE + 2 * edge / value) {
        for (int a = 0; a < 3; a++) {
          positions[a][count] = (float) at[a];
        }
        count++;
      }
    }
    double variance = 0;
    for (int a = 0; a < 3; a++) {
      positions[a] = Arrays.copyOf(positions[a], count);
      double mean = Rows.total(positions[a]) / Math.max(1, count);
      variance += Rows.dot(positions[a], positions[a]) / Math.max(1, count) - mean * mean;
    }
    return new Probes(positions, Math.max(grid.along.spacing, Math.sqrt(Math.max(0, variance))));
  }

  private static double draw(Axis axis, Random random) {
    int margin = axis.cells < THINNEST_WITH_MARGIN ? 0 : MARGIN;
    return axis.position(margin + random.nextDouble() * (axis.cells - 1 - 2 * margin));
  }

  int count() {
    return positions[0].length;
  }

  /** The terms of an eddy field at the points, and then their slopes. */
  synchronized float[][][] eddyTerms() {
    if (eddyTerms == null) {
      eddyTerms = new float[2][VolumeMap.EDDY][count()];
      for (int n = 0; n < count(); n++) {
        double x = positions[0][n] / radius;
        double y = positions[1][n] / radius;
        double z = positions[2][n] / radius;
        double[] terms = VolumeMap.eddyTerms(x, y, z);
        double[] slopes = VolumeMap.eddyTermSlopes(x, y, z);
        for (int k = 0; k < VolumeMap.EDDY; k++) {
          eddyTerms[0][k][n] = (float) terms[k];
          eddyTerms[1][k][n] = (float) slopes[k];
        }
      }
    }
    return eddyTerms;
  }

  /** The polynomials up to a degree at the points, on a cube of so many radii. */
  float[][] polynomials(int degree, double reach) {
    Polynomials polynomials = new Polynomials(degree);
    float[][] rows = new float[polynomials.count()][count()];
    for (int n = 0; n < count(); n++) {
      double[] x = polynomials.at(positions[0][n] / (reach * radius));
      double[] y = polynomials.at(positions[1][n] / (reach * radius));
      double[] z = polynomials.at(positions[2][n] / (reach * radius));
      for (int k = 0; k < rows.length; k++) {
        rows[k][n] = (float) polynomials.term(k, x, y, z);
      }
    }
    return rows;
  }

  /** The few that a coarse image needs. */
  Probes thinned() {
    float[][] fewer = new float[3][];
    Arrays.setAll(fewer, a -> Arrays.copyOf(positions[a], Math.min(count(), MOST / 4)));
    return new Probes(fewer, radius);
  }
}
