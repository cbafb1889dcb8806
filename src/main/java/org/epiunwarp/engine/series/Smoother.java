package org.epiunwarp.engine.series;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;

/**
 * Ridge regression on a few features of each volume. With F the features, each scaled by its prior
 * deviation over the noise's, it applies
 *
 * <pre>P = I − F (FᵀF + I)⁻¹ Fᵀ = (I + F Fᵀ)⁻¹,</pre>
 *
 * <p>the inverse covariance of a Gaussian process, in a time proportional to the volumes.
 */
final class Smoother {
  private final DMatrixRMaj features;

  /** (FᵀF + I)⁻¹ Fᵀ. */
  private final DMatrixRMaj analysis;

  /** Takes the features by volume. */
  Smoother(double[][] rows) {
    features = new DMatrixRMaj(rows);
    DMatrixRMaj normal = CommonOps_DDRM.identity(features.numCols);
    DMatrixRMaj transposed = CommonOps_DDRM.transpose(features, null);
    CommonOps_DDRM.multAdd(transposed, features, normal);
    analysis = LeastSquares.solve(normal, transposed);
  }

  double entry(int u, int v) {
    double entry = u == v ? 1 : 0;
    for (int k = 0; k < features.numCols; k++) {
      entry -= features.get(u, k) * analysis.get(k, v);
    }
    return entry;
  }

  /** How far the data decide one feature's coefficient, from 0 to 1. */
  double determined(int feature) {
    double sum = 0;
    for (int v = 0; v < features.numRows; v++) {
      sum += analysis.get(feature, v) * features.get(v, feature);
    }
    return sum;
  }

  /** P x. */
  DMatrixRMaj apply(DMatrixRMaj x) {
    DMatrixRMaj result = x.copy();
    CommonOps_DDRM.multAdd(-1, features, CommonOps_DDRM.mult(analysis, x, null), result);
    return result;
  }

  /** The features' coefficients, for a row of values from each volume. */
  float[][] coefficients(float[][] values) {
    float[][] coefficients = new float[features.numCols][values[0].length];
    Parallel.forEach(
        coefficients.length,
        k -> {
          for (int v = 0; v < values.length; v++) {
            Rows.add(coefficients[k], (float) analysis.get(k, v), values[v]);
          }
        });
    return coefficients;
  }

  /** One volume's row of P·values. */
  float[] residual(int volume, float[] values, float[][] coefficients) {
    float[] residual = values.clone();
    for (int k = 0; k < coefficients.length; k++) {
      Rows.add(residual, (float) -features.get(volume, k), coefficients[k]);
    }
    return residual;
  }

  /** Replaces each volume's values by what the other volumes predict. */
  void predict(float[][] values) {
    float[][] coefficients = coefficients(values);
    Parallel.forEach(
        values.length,
        v -> Rows.add(values[v], (float) (-1 / entry(v, v)), residual(v, values[v], coefficients)));
  }
}
