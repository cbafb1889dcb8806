package org.epiunwarp.engine.series;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.QuadraticSampler;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;

/** The {@link Probes} as one scan displaces them. It looks at that scan's volumes. */
final class Viewpoint {
  /** Where the field stretches by more than this, a small error in it outweighs any motion. */
  private static final double STEEP = 0.4;

  /** Fewer points than this say nothing of a slice. */
  private static final int FEWEST_IN_SLICE = 25;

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

  /** The volume's corrected values at the points. */
  Observation look(FitImage image, VolumeMap map) {
    Observation seen = new Observation(probes);
    Grid grid = image.volume.grid;
    QuadraticSampler sampler = new QuadraticSampler(image.volume);
    double[] at = new double[3];
    for (int n = 0; n < displacement.length; n++) {
      float jacobian = locate(n, map, grid, at);
      seen.values[n] = jacobian * sampler.at(at[0], at[1], at[2]);
      seen.gradient[0][n] = jacobian * sampler.gradient[0];
      seen.gradient[1][n] = jacobian * sampler.gradient[1];
      seen.gradient[2][n] = jacobian * sampler.gradient[2];
      seen.weights[n] =
          trust[n]
              * within(at[0], grid.along)
              * within(at[1], grid.width)
              * within(at[2], grid.depth);
    }
    for (int a = 0; a < 3; a++) {
      Rows.scale(seen.gradient[a], (float) (1 / grid.axis(a).spacing), seen.gradient[a]);
    }
    return seen;
  }

  /** Writes the indices at which a point was recorded, and gives the Jacobian there. */
  private float locate(int n, VolumeMap map, Grid grid, double[] at) {
    float[][] x = probes.positions;
    double stretch = 1 + map.place(x[0][n], x[1][n], x[2][n], at);
    at[0] = grid.along.index(at[0] + share * displacement[n]);
    at[1] = grid.width.index(at[1]);
    at[2] = grid.depth.index(at[2]);
    RigidMotion turn = map.motion;
    stretch +=
        share
            * (turn.rotation(0, 0) * slopes[0][n]
                + turn.rotation(0, 1) * slopes[1][n]
                + turn.rotation(0, 2) * slopes[2][n]);
    return stretch > 0 ? (float) stretch : 0;
  }

  /** 1 up to the last cell's centre, and 0 from its far side on. */
  private static float within(double index, Axis axis) {
    double beyond = Math.abs(index - (axis.cells - 1) / 2.0) - (axis.cells - 1) / 2.0;
    return beyond <= 0 ? 1 : beyond < 0.5 ? (float) (1 - 2 * beyond) : 0;
  }

  /** Each of the scanner's slices' signal, as a multiple of what is predicted; NaN if unknown. */
  double[] sliceRatios(FitImage image, VolumeMap map, float[] predicted, int sliceAxis) {
    Grid grid = image.volume.grid;
    int slices = grid.axis(sliceAxis).cells;
    QuadraticSampler sampler = new QuadraticSampler(image.volume).nearestAlong(sliceAxis);
    double[][] sums = new double[3][slices];
    double[] at = new double[3];
    for (int n = 0; n < displacement.length; n++) {
      float jacobian = locate(n, map, grid, at);
      int slice = (int) Math.floor(at[sliceAxis] + 0.5);
      if (slice >= 0 && slice < slices) {
        sums[0][slice] += trust[n] * jacobian * sampler.at(at[0], at[1], at[2]);
        sums[1][slice] += trust[n] * predicted[n];
        sums[2][slice] += trust[n];
      }
    }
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
}
