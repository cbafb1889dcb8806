package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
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
 * thousands, if they are spread over the head and favour its edges. The first quarter is a fair
 * sample too.
 */
final class Probes {
  private static final int MOST = 24_000;
  private static final int FEW = MOST / 4;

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
  private double @Nullable [] eddyEnergies;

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
      for (int a = 0; a < 3; a++) {
        at[a] = draw(grid.axis(a), random);
      }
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
    int[] order = byPlane(positions[0], count, grid.along);
    double variance = 0;
    for (int a = 0; a < 3; a++) {
      float[] drawn = positions[a];
      positions[a] = new float[count];
      for (int n = 0; n < count; n++) {
        positions[a][n] = drawn[order[n]];
      }
      double mean = Rows.total(positions[a]) / Math.max(1, count);
      variance += Rows.dot(positions[a], positions[a]) / Math.max(1, count) - mean * mean;
    }
    return new Probes(positions, Math.max(grid.along.spacing, Math.sqrt(Math.max(0, variance))));
  }

  /** Neighbours in the list then share the cache. The first quarter is sorted by itself. */
  private static int[] byPlane(float[] positions, int count, Axis axis) {
    int[] keys = new int[count];
    int[] starts = new int[2 * axis.cells + 1];
    for (int n = 0; n < count; n++) {
      keys[n] = axis.nearest(axis.index(positions[n])) + (n < FEW ? 0 : axis.cells);
      starts[keys[n] + 1]++;
    }
    for (int key = 1; key < starts.length; key++) {
      starts[key] += starts[key - 1];
    }
    int[] order = new int[count];
    for (int n = 0; n < count; n++) {
      order[starts[keys[n]]++] = n;
    }
    return order;
  }

  private static double draw(Axis axis, Random random) {
    int margin = axis.cells < THINNEST_WITH_MARGIN ? 0 : MARGIN;
    return axis.position(margin + random.nextDouble() * (axis.cells - 1 - 2 * margin));
  }

  int count() {
    return positions[0].length;
  }

  /** How many of the first make a fair sample. */
  int few() {
    return Math.min(count(), FEW);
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

  /** Each of those terms' sum of squares. */
  synchronized double[] eddyEnergies() {
    if (eddyEnergies == null) {
      eddyEnergies =
          Arrays.stream(eddyTerms()[0]).mapToDouble(term -> Rows.dot(term, term)).toArray();
    }
    return eddyEnergies;
  }

  /**
   * The monomials up to a degree at the points, in units of so many radii, and by rising degree.
   */
  List<float[]> monomials(int degree, double reach) {
    List<float[]> rows = new ArrayList<>(Collections.singleton(Rows.filled(count(), 1)));
    // By axis, the first term of the last degree that has no earlier axis in it.
    int[] first = new int[3];
    for (int power = 1; power <= degree; power++) {
      int end = rows.size();
      for (int a = 0; a < 3; a++) {
        int from = first[a];
        first[a] = rows.size();
        for (int k = from; k < end; k++) {
          float[] row = new float[count()];
          Rows.addProduct(row, (float) (1 / (reach * radius)), positions[a], rows.get(k));
          rows.add(row);
        }
      }
    }
    return rows;
  }

  /** The few that a coarse image needs. */
  Probes thinned() {
    float[][] fewer = new float[3][];
    Arrays.setAll(fewer, a -> Arrays.copyOf(positions[a], few()));
    return new Probes(fewer, radius);
  }
}
