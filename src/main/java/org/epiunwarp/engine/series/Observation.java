package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.List;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.VolumeMap;

/** A volume's corrected values at the {@link Probes}, and how they change with its map. */
final class Observation {
  final float[] values;

  /** By axis: the recorded image's gradient, times the Jacobian. A mere glance has empty rows. */
  final float[][] gradient;

  /** 0 where the point was out of view, and low where the field is steep. */
  final float[] weights;

  private final Probes probes;

  Observation(Probes probes) {
    this(
        probes, new float[probes.count()], new float[3][probes.count()], new float[probes.count()]);
  }

  Observation(Probes probes, float[] values, float[][] gradient, float[] weights) {
    this.probes = probes;
    this.values = values;
    this.gradient = gradient;
    this.weights = weights;
  }

  /** With the gradient of an earlier look at nearly the same points. */
  Observation withGradient(float[][] earlier) {
    return new Observation(probes, values, earlier, weights);
  }

  /** The mean of some, seen at the same points. */
  static Observation mean(List<Observation> all) {
    Observation mean = new Observation(all.get(0).probes);
    float part = 1f / all.size();
    Rows.add(mean.weights, 1);
    for (Observation one : all) {
      Rows.add(mean.values, part, one.values);
      Rows.min(mean.weights, mean.weights, one.weights);
      for (int a = 0; a < 3; a++) {
        Rows.add(mean.gradient[a], part, one.gradient[a]);
      }
    }
    return mean;
  }

  /** Divides by the mean, which it gives. */
  double normalise() {
    double mean = Rows.dot(values, weights) / Rows.total(weights);
    float factor = mean > 0 ? (float) (1 / mean) : 0;
    for (float[] row : new float[][] {values, gradient[0], gradient[1], gradient[2]}) {
      Rows.scale(row, factor, row);
    }
    return mean > 0 ? mean : 0;
  }

  /** The values' derivatives by the rigid parameters of a {@link VolumeMap}. */
  float[][] byPose() {
    float[][] rows = new float[VolumeMap.RIGID][];
    float[][] x = probes.positions;
    float perRadius = (float) (1 / probes.radius);
    for (int a = 0; a < 3; a++) {
      rows[a] = new float[values.length];
      Rows.addProduct(rows[a], perRadius, x[(a + 1) % 3], gradient[(a + 2) % 3]);
      Rows.addProduct(rows[a], -perRadius, x[(a + 2) % 3], gradient[(a + 1) % 3]);
      rows[3 + a] = gradient[a].clone();
    }
    return rows;
  }

  /** Their derivatives by all its parameters. An eddy field both moves and stretches. */
  float[][] byPoseAndEddy() {
    float[][] rows = Arrays.copyOf(byPose(), VolumeMap.PARAMETERS);
    float[][][] terms = probes.eddyTerms();
    for (int k = 0; k < VolumeMap.EDDY; k++) {
      float[] row = new float[values.length];
      Rows.multiply(row, terms[0][k], gradient[0]);
      Rows.addProduct(row, (float) (1 / probes.radius), terms[1][k], values);
      rows[VolumeMap.RIGID + k] = row;
    }
    return rows;
  }

  /**
   * The product of each row of {@link #byPoseAndEddy} with some forces, without making the rows.
   */
  double[] pull(float[] forces) {
    double[] pull = new double[VolumeMap.PARAMETERS];
    float[][] x = probes.positions;
    float[][][] terms = probes.eddyTerms();
    float[] row = new float[values.length];
    for (int a = 2; a >= 0; a--) {
      Rows.multiply(row, forces, gradient[a]);
      pull[(a + 1) % 3] += Rows.dot(row, x[(a + 2) % 3]) / probes.radius;
      pull[(a + 2) % 3] -= Rows.dot(row, x[(a + 1) % 3]) / probes.radius;
      pull[3 + a] = Rows.total(row);
    }
    for (int k = 0; k < VolumeMap.EDDY; k++) {
      pull[VolumeMap.RIGID + k] = Rows.dot(row, terms[0][k]);
    }
    Rows.multiply(row, forces, values);
    for (int k : VolumeMap.stretchingTerms()) {
      pull[VolumeMap.RIGID + k] += Rows.dot(row, terms[1][k]) / probes.radius;
    }
    return pull;
  }

  /** The mean part of some misfits' energy that lies in one slow variation over the head. */
  double slowShare(float[] misfits) {
    float[][] terms = probes.eddyTerms()[0];
    double share = 0;
    for (int k = 1; k < terms.length; k++) {
      double product = Rows.dot(terms[k], misfits);
      share += product * product / probes.eddyEnergies()[k];
    }
    return share / (terms.length - 1) / Rows.dot(misfits, misfits);
  }

  /** Cauchy's weights for some misfits, times the points' own. */
  float[] robustWeights(float[] misfits, double outlier) {
    Histogram sizes = new Histogram();
    for (int n = 0; n < misfits.length; n += 4) {
      sizes.add(misfits[n]);
    }
    float scale = (float) (1 / Math.max(1e-6, outlier * sizes.quantile(0.5, 0)));
    float[] robust = new float[misfits.length];
    for (int n = 0; n < robust.length; n++) {
      float ratio = scale * misfits[n];
      robust[n] = weights[n] / (1 + ratio * ratio);
    }
    return robust;
  }
}
