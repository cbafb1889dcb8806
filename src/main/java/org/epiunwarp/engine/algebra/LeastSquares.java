package org.epiunwarp.engine.algebra;

import java.util.function.ObjIntConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.linsol.chol.LinearSolverChol_DDRM;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;

/** A small weighted least-squares problem, gathered row by row into its normal equations. */
public final class LeastSquares {
  private final int unknowns;

  /** The lower triangle. */
  private final double[][] normal;

  private final double[] load;

  public LeastSquares(int unknowns) {
    this.unknowns = unknowns;
    normal = new double[unknowns][unknowns];
    load = new double[unknowns];
  }

  /** Gathers parts in parallel, and adds them in order. */
  public static LeastSquares ofParts(int unknowns, int parts, ObjIntConsumer<LeastSquares> gather) {
    LeastSquares sum = new LeastSquares(unknowns);
    for (LeastSquares part :
        Parallel.map(
            parts,
            n -> {
              LeastSquares one = new LeastSquares(unknowns);
              gather.accept(one, n);
              return one;
            })) {
      addTo(sum.load, 1, part.load, unknowns);
      for (int i = 0; i < unknowns; i++) {
        addTo(sum.normal[i], 1, part.normal[i], i + 1);
      }
    }
    return sum;
  }

  /** Adds {@code weight · (row·x − target)²}. */
  public void add(double[] row, double target, double weight) {
    for (int i = 0; i < unknowns; i++) {
      double weighted = weight * row[i];
      load[i] += weighted * target;
      addTo(normal[i], weighted, row, i + 1);
    }
  }

  /** Adds many rows at once, given as the matrix's columns. */
  public void addColumns(float[][] columns, float[] targets, float[] weights) {
    addColumns(columns, targets, weights, weights.length);
  }

  /**
   * The same, with the matrix estimated from a fair sample: the first so many rows. An iteration
   * that solves for steps then ends at the same point, for a fraction of the work.
   */
  public void addColumns(float[][] columns, float[] targets, float[] weights, int sample) {
    float[] weighted = new float[weights.length];
    double scale = (double) weights.length / Math.max(1, sample);
    for (int i = 0; i < unknowns; i++) {
      Rows.multiply(weighted, weights, columns[i]);
      load[i] += Rows.dot(weighted, targets);
      for (int j = 0; j <= i; j++) {
        normal[i][j] += scale * Rows.dot(weighted, columns[j], sample);
      }
    }
  }

  private static void addTo(double[] sums, double factor, double[] row, int count) {
    for (int j = 0; j < count; j++) {
      sums[j] += factor * row[j];
    }
  }

  /**
   * The minimiser, with each diagonal entry d raised by {@code relative · d + absolute}. So what
   * the rows do not tell stays zero.
   */
  public double[] solve(double relative, double absolute) {
    return solve(matrix(relative, absolute), new DMatrixRMaj(load)).data;
  }

  /** The normal matrix, with its diagonal raised likewise. */
  public DMatrixRMaj matrix(double relative, double absolute) {
    DMatrixRMaj matrix = new DMatrixRMaj(unknowns, unknowns);
    for (int i = 0; i < unknowns; i++) {
      for (int j = 0; j < i; j++) {
        matrix.set(i, j, normal[i][j]);
        matrix.set(j, i, normal[i][j]);
      }
      matrix.set(i, i, (1 + relative) * normal[i][i] + absolute);
    }
    return matrix;
  }

  /** Solves a positive definite system, which it uses up. Any other gives zeros. */
  public static DMatrixRMaj solve(DMatrixRMaj matrix, DMatrixRMaj loads) {
    LinearSolverChol_DDRM solver = new LinearSolverChol_DDRM(new CholeskyDecompositionInner_DDRM());
    DMatrixRMaj solution = new DMatrixRMaj(loads.numRows, loads.numCols);
    if (solver.setA(matrix)) {
      solver.solve(loads, solution);
    }
    return solution;
  }
}
