package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.epiunwarp.engine.algebra.ConjugateGradients;
import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.solve.Monitor;

/** The eigenvalues of {@code M H}, for a Hessian H and a preconditioner M that stands for H⁻¹. */
final class Eigenvalues {
  /** Far below the share that a random vector has of any one eigenvector. */
  private static final double LANCZOS_TOLERANCE = 1e-4;

  private static final int MOST_LANCZOS_STEPS = 3000;

  private final Operator hessian;
  private final Operator preconditioner;
  private final Volume like;
  private final Monitor monitor;

  Eigenvalues(Operator hessian, Operator preconditioner, Volume like, Monitor monitor) {
    this.hessian = hessian;
    this.preconditioner = preconditioner;
    this.like = like;
    this.monitor = monitor;
  }

  /**
   * All of them, rising. With {@code M = L Lᵀ} they are those of the symmetric {@code Lᵀ H L}.
   * There are none if rounding has cost M its definiteness.
   */
  double[] all() {
    int n = (int) like.grid.faces();
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(n, false);
    if (!cholesky.decompose(applyToRows(preconditioner, CommonOps_DDRM.identity(n)))) {
      return new double[0];
    }
    DMatrixRMaj upper = cholesky.getT(null);
    DMatrixRMaj product = CommonOps_DDRM.multTransB(applyToRows(hessian, upper), upper, null);
    monitor.checkpoint();
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, false, true);
    double[] values = new double[eigen.decompose(product) ? n : 0];
    Arrays.setAll(values, i -> eigen.getEigenvalue(i).real);
    Arrays.sort(values);
    return values;
  }

  private DMatrixRMaj applyToRows(Operator operator, DMatrixRMaj rows) {
    int columns = like.grid.columns();
    Volume in = like.zerosLike();
    Volume out = like.zerosLike();
    DMatrixRMaj result = rows.createLike();
    for (int r = 0; r < rows.numRows; r++) {
      monitor.checkpoint();
      for (int i = 0; i < rows.numCols; i++) {
        in.planes[i / columns][i % columns] = (float) rows.get(r, i);
      }
      operator.apply(in, out);
      for (int i = 0; i < rows.numCols; i++) {
        result.set(r, i, out.planes[i / columns][i % columns]);
      }
    }
    return result;
  }

  /**
   * The largest over the smallest, estimated from below by the Lanczos process. Conjugate gradients
   * on a random right-hand side is that process, and its inner products give the tridiagonal
   * matrix.
   */
  double conditionNumber() {
    Volume start = like.zerosLike();
    Random random = new Random(1);
    for (float[] plane : start.planes) {
      for (int c = 0; c < plane.length; c++) {
        plane[c] = (float) random.nextGaussian();
      }
    }
    List<Double> curvatures = new ArrayList<>();
    List<Double> residuals = new ArrayList<>();
    int steps =
        new ConjugateGradients(
                watched(hessian, curvatures), watched(preconditioner, residuals), like)
            .solve(
                start,
                like.zerosLike(),
                LANCZOS_TOLERANCE,
                MOST_LANCZOS_STEPS,
                left -> monitor.checkpoint());
    double[] diagonal = new double[steps];
    double[] offDiagonal = new double[steps];
    for (int k = 0; k < steps; k++) {
      double inverseStep = curvatures.get(k) / residuals.get(k);
      diagonal[k] += inverseStep;
      if (k + 1 < steps) {
        double ratio = residuals.get(k + 1) / residuals.get(k);
        diagonal[k + 1] = ratio * inverseStep;
        offDiagonal[k] = Math.sqrt(ratio) * inverseStep;
      }
    }
    return spread(diagonal, offDiagonal);
  }

  /** The same operator, which notes {@code xᵀ A x} whenever it is applied. */
  private static Operator watched(Operator operator, List<Double> products) {
    return (x, out) -> {
      operator.apply(x, out);
      products.add(x.dot(out));
    };
  }

  private static double spread(double[] diagonal, double[] offDiagonal) {
    SymmetricQrAlgorithm_DDRM qr = new SymmetricQrAlgorithm_DDRM();
    qr.setFastEigenvalues(true);
    if (diagonal.length == 0 || !qr.process(diagonal.length, diagonal, offDiagonal)) {
      return Double.NaN;
    }
    double[] values = new double[diagonal.length];
    Arrays.setAll(values, qr::getEigenvalue);
    Arrays.sort(values);
    return values[values.length - 1] / values[0];
  }
}
