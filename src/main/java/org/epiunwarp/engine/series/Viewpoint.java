package org.epiunwarp.engine.series;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.QuadraticSampler;
import org.epiunwarp.engine.grid.Rounding;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.VolumeMap;

/** The {@link Probes} as one scan displaces them. It looks at that scan's volumes. */
final class Viewpoint {
  /** Where the field stretches by more than this, a small error in it outweighs any motion. */
  private static final double STEEP = 0.4;

  /** Fewer points than this say nothing of a slice. */
  private static final int FEWEST_IN_SLICE = 25;

  private static final int JACOBIAN = 3;

  final Probes probes;

  /** The field as a length, and its gradient. The static displacement D is its share of that. */
  private final float[] displacement;

  private final float[][] slopes;
  private final float share;

  /** How far each point is trusted, for the field's sake. */
  private final float[] trust;

  /** Takes the displacement in cells, on faces, as a field and its share. */
  Viewpoint(Probes probes, Volume field, float share) {
    this.probes = probes;
    this.share = share;
    int count = probes.count();
    displacement = new float[count];
    slopes = new float[3][count];
    trust = new float[count];
    Grid grid = field.grid;
    QuadraticSampler sampler = new QuadraticSampler(field);
    float[][] x = probes.positions;
    double length = grid.along.spacing;
    for (int n = 0; n < count; n++) {
      displacement[n] =
          (float)
              (length
                  * sampler.at(
                      grid.along.index(x[0][n]) + 0.5,
                      grid.width.index(x[1][n]),
                      grid.depth.index(x[2][n])));
      double steepness = 0;
      for (int a = 0; a < 3; a++) {
        slopes[a][n] = (float) (length * sampler.gradient[a] / grid.axis(a).spacing);
        steepness += share * slopes[a][n] * share * slopes[a][n] / (STEEP * STEEP);
      }
      trust[n] = (float) (1 / (1 + steepness * steepness));
    }
  }

  private Viewpoint(Viewpoint other, float share) {
    probes = other.probes;
    displacement = other.displacement;
    slopes = other.slopes;
    trust = other.trust;
    this.share = share;
  }

  /** With another share of the field, and the same trust. */
  Viewpoint withShare(double other) {
    return new Viewpoint(this, (float) other);
  }

  /** The standard deviation of the whole field over the head, as a length. */
  double spread() {
    double mean = Rows.total(displacement) / displacement.length;
    return Math.sqrt(
        Math.max(0, Rows.dot(displacement, displacement) / displacement.length - mean * mean));
  }

  /**
   * How what was seen moves with so much more of the field. Its stretching is left out, since a
   * gradient echo's lost signal would pass for that.
   */
  float[] byShare(Observation seen, double more) {
    float[] row = new float[displacement.length];
    Rows.addProduct(row, (float) more, displacement, seen.gradient[0]);
    return row;
  }

  /** For an image with no distortion. */
  static Viewpoint plain(Probes probes, Grid grid) {
    return new Viewpoint(probes, Volume.onFaces(grid.coarsenedTo(1)), 0);
  }

  /** The volume's corrected values at the points, and their gradient. */
  Observation look(FitImage image, VolumeMap map) {
    Grid grid = image.volume.grid;
    float[][] at = locate(map, grid);
    float[] values = new float[probes.count()];
    float[][] gradient = new float[3][values.length];
    sample(new QuadraticSampler(image.volume), at, values, gradient);
    for (int a = 0; a < 3; a++) {
      Rows.multiply(gradient[a], gradient[a], at[JACOBIAN]);
      Rows.scale(gradient[a], (float) (1 / grid.axis(a).spacing), gradient[a]);
    }
    return observation(values, gradient, at, grid);
  }

  /** The values alone, which is far quicker. */
  Observation glance(FitImage image, VolumeMap map) {
    float[][] at = locate(map, image.volume.grid);
    return observation(
        new QuadraticSampler(image.volume).values(at), new float[3][0], at, image.volume.grid);
  }

  private Observation observation(float[] values, float[][] gradient, float[][] at, Grid grid) {
    Rows.multiply(values, values, at[JACOBIAN]);
    float[] weights = trust.clone();
    for (int a = 0; a < 3; a++) {
      fadeOutside(weights, at[a], grid.axis(a).cells);
    }
    return new Observation(probes, values, gradient, weights);
  }

  private static void sample(
      QuadraticSampler sampler, float[][] at, float[] values, float[][] gradient) {
    for (int n = 0; n < values.length; n++) {
      values[n] = sampler.at(at[0][n], at[1][n], at[2][n]);
      gradient[0][n] = sampler.gradient[0];
      gradient[1][n] = sampler.gradient[1];
      gradient[2][n] = sampler.gradient[2];
    }
  }

  /** By axis, the indices at which the points were recorded, and then the Jacobians there. */
  private float[][] locate(VolumeMap map, Grid grid) {
    float[][] at = map.place(probes.positions);
    Rows.add(at[0], share, displacement);
    Rows.add(at[JACOBIAN], 1);
    for (int a = 0; a < 3; a++) {
      grid.axis(a).toIndices(at[a]);
      Rows.add(at[JACOBIAN], (float) (share * map.motion.rotation(0, a)), slopes[a]);
    }
    Rows.clamp(at[JACOBIAN], 0, Float.MAX_VALUE);
    return at;
  }

  /**
   * A weight stays up to the last cell's centre, and is 0 from its far side on. It uses the indices
   * up.
   */
  private static void fadeOutside(float[] weights, float[] indices, int cells) {
    float[] inside = indices.clone();
    Rows.scale(indices, -1, indices);
    Rows.add(indices, cells - 1);
    Rows.min(inside, inside, indices);
    Rows.scale(inside, 2, inside);
    Rows.add(inside, 1);
    Rows.clamp(inside, 0, 1);
    Rows.multiply(weights, weights, inside);
  }

  /** Each of the scanner's slices' signal, as a multiple of what is predicted; NaN if unknown. */
  double[] sliceRatios(FitImage image, VolumeMap map, float[] predicted, int sliceAxis) {
    Grid grid = image.volume.grid;
    int slices = grid.axis(sliceAxis).cells;

    double[][] sums = new double[3][slices];
    float[][] at = locate(map, grid);
    float[] values = new QuadraticSampler(image.volume).nearestAlong(sliceAxis).values(at);
    Rows.multiply(values, values, at[JACOBIAN]);
    addBySlice(sums, at[sliceAxis], values, predicted);
    // At the crown, a small error in the pose changes a slice's signal as much as a loss does.
    double fewest =
        Math.max(
            FEWEST_IN_SLICE, SliceLoss.SMALLEST_SLICE * Arrays.stream(sums[2]).max().orElse(0));
    double[] ratios = new double[slices];
    Arrays.setAll(
        ratios,
        z -> sums[2][z] < fewest || !(sums[1][z] > 0) ? Double.NaN : sums[0][z] / sums[1][z]);
    return ratios;
  }

  /** Adds the trusted values, their predictions and the trust itself. */
  private void addBySlice(double[][] sums, float[] slices, float[] values, float[] predicted) {
    for (int n = 0; n < slices.length; n++) {
      int slice = Rounding.nearest(slices[n]);
      if (slice >= 0 && slice < sums[0].length) {
        sums[0][slice] += trust[n] * values[n];
        sums[1][slice] += trust[n] * predicted[n];
        sums[2][slice] += trust[n];
      }
    }
  }
}
