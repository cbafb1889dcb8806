package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;

/**
 * The head at the {@link Probes}, as a model for an image of any other contrast.
 *
 * <p>Within a small patch, such an image is a weighted sum of a few channels of the head. Each
 * patch has its own weights, which allows for shading, and its own variance, which silences it
 * where signal was lost. The patches' disagreement gives the doubt of a fit, whatever its cause.
 */
final class Patchwork {
  /** No patch is trusted much more than the median one. */
  private static final double LEAST_VARIANCE = 0.5;

  private static final double RIDGE = 1e-5;
  private static final double DAMPING = 1e-6;
  private static final double LEAST_WEIGHT = 0.5;
  private static final int FEWEST_POINTS = 40;

  /** By patch: its points, and a constant and the channels there. */
  private final List<int[]> patches = new ArrayList<>();

  private final float[][][] bases;

  /** How far each point counts. */
  private final float[] weights;

  /** Takes channels with a mean of 1, and cuts the head into at most so many patches. */
  Patchwork(Probes probes, float[][] channels, float[] weights, int count) {
    this.weights = weights;
    split(probes.positions, IntStream.range(0, probes.count()).toArray(), count);
    float[][] basis = Arrays.copyOf(channels, channels.length + 1);
    basis[channels.length] = Rows.filled(probes.count(), 1);
    bases = patches.stream().map(points -> gather(basis, points)).toArray(float[][][]::new);
  }

  /** Halves the points across their longest extent. */
  private void split(float[][] positions, int[] points, int count) {
    if (count < 2 || points.length < 2 * FEWEST_POINTS) {
      patches.add(points);
      return;
    }
    float[][] own = gather(positions, points);
    float[] along =
        Collections.max(Arrays.asList(own), Comparator.comparingDouble(Patchwork::spread));
    float[] sorted = along.clone();
    Arrays.sort(sorted);
    float middle = sorted[points.length / 2];
    int[][] halves = {new int[points.length], new int[points.length]};
    int[] sizes = new int[2];
    for (int n = 0; n < points.length; n++) {
      int half = along[n] < middle ? 0 : 1;
      halves[half][sizes[half]++] = points[n];
    }
    for (int half = 0; half < 2; half++) {
      split(positions, Arrays.copyOf(halves[half], sizes[half]), count / 2);
    }
  }

  private static double spread(float[] values) {
    double total = Rows.total(values);
    return Rows.dot(values, values) - total * total / values.length;
  }

  private static float[][] gather(float[][] rows, int[] points) {
    float[][] gathered = new float[rows.length][points.length];
    for (int k = 0; k < rows.length; k++) {
      for (int n = 0; n < points.length; n++) {
        gathered[k][n] = rows[k][points[n]];
      }
    }
    return gathered;
  }

  /** One Gauss-Newton step, for a normalised image and its derivatives by some parameters. */
  Evidence weigh(Observation seen, float[][] derivatives) {
    int count = derivatives.length;
    float[][] rows = Arrays.copyOf(derivatives, count + 2);
    rows[count] = seen.values;
    rows[count + 1] = new float[weights.length];
    Rows.multiply(rows[count + 1], weights, seen.weights);
    Patch[] all = new Patch[patches.size()];
    Parallel.forEach(all.length, p -> all[p] = new Patch(gather(rows, patches.get(p)), bases[p]));
    double least = LEAST_VARIANCE * Median.of(Arrays.stream(all).mapToDouble(Patch::variance));
    DMatrixRMaj sum = new DMatrixRMaj(count + 1, count + 1);
    double weight = 0;
    double explained = 0;
    for (Patch patch : all) {
      weight += patch.weight;
      explained += patch.weight * patch.likeness;
      double variance = patch.variance() + least;
      CommonOps_DDRM.scale(variance > 0 ? 1 / variance : 0, patch.unexplained);
      CommonOps_DDRM.addEquals(sum, patch.unexplained);
    }
    DMatrixRMaj hessian = CommonOps_DDRM.extract(sum, 0, count, 0, count);
    DMatrixRMaj inverse = inverse(hessian, DAMPING);
    DMatrixRMaj step =
        CommonOps_DDRM.mult(inverse, CommonOps_DDRM.extract(sum, 0, count, count, count + 1), null);
    CommonOps_DDRM.changeSign(step);
    return new Evidence(
        step.data,
        sandwich(all, inverse, step.data),
        weight > 0 ? explained / weight : 0,
        weight / Rows.total(weights));
  }

  /** Huber's covariance: that of the steps by which single patches still pull at the solution. */
  private static DMatrixRMaj sandwich(Patch[] all, DMatrixRMaj inverse, double[] step) {
    int count = step.length;
    DMatrixRMaj solution = new DMatrixRMaj(Arrays.copyOf(step, count + 1));
    solution.data[count] = 1;
    DMatrixRMaj covariance = new DMatrixRMaj(count, count);
    for (Patch patch : all) {
      DMatrixRMaj force = CommonOps_DDRM.mult(patch.unexplained, solution, null);
      DMatrixRMaj pull =
          CommonOps_DDRM.mult(inverse, CommonOps_DDRM.extract(force, 0, count, 0, 1), null);
      CommonOps_DDRM.multAddTransB(pull, pull, covariance);
    }
    return covariance;
  }

  /** Of a Gram matrix, whose diagonal is first raised by a part of its mean. */
  private static DMatrixRMaj inverse(DMatrixRMaj gram, double damping) {
    DMatrixRMaj identity = CommonOps_DDRM.identity(gram.numRows);
    double raised = damping * CommonOps_DDRM.trace(gram) / gram.numRows;
    return LeastSquares.solve(CommonOps_DDRM.add(gram, raised, identity, null), identity);
  }

  /** One patch of one image. */
  private static final class Patch {
    /** The Gram matrix of the derivatives and the values, with the channels projected out. */
    final DMatrixRMaj unexplained;

    final double weight;
    final double likeness;
    private final double residual;

    /** Takes the derivatives, the values and the weights. */
    Patch(float[][] rows, float[][] basis) {
      int own = rows.length - 1;
      int all = own + basis.length;
      float[][] columns = Arrays.copyOf(rows, all);
      System.arraycopy(basis, 0, columns, own, basis.length);
      LeastSquares normal = new LeastSquares(all);
      normal.addColumns(columns, rows[own - 1], rows[own]);
      DMatrixRMaj gram = normal.matrix(0, 0);
      DMatrixRMaj mixed = CommonOps_DDRM.extract(gram, own, all, 0, own);
      DMatrixRMaj inverse = inverse(CommonOps_DDRM.extract(gram, own, all, own, all), RIDGE);
      unexplained = CommonOps_DDRM.extract(gram, 0, own, 0, own);
      CommonOps_DDRM.multAddTransA(
          -1, mixed, CommonOps_DDRM.mult(inverse, mixed, null), unexplained);
      weight = gram.get(all - 1, all - 1);
      residual = unexplained.get(own - 1, own - 1);
      double total = gram.get(own - 1, all - 1);
      double spread = gram.get(own - 1, own - 1) - total * total / weight;
      likeness = spread > residual ? 1 - residual / spread : 0;
    }

    /** NaN where too little of it is in view. */
    double variance() {
      return weight < LEAST_WEIGHT ? Double.NaN : residual / weight;
    }
  }
}
