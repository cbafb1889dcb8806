package org.epiunwarp.engine.solve.gaussnewton;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.epiunwarp.engine.algebra.ConjugateGradients;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.model.Problems;
import org.epiunwarp.settings.Preconditioner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** The penalised objective and its derivatives against the plain forms, in both models. */
@ParameterizedClass
@CsvSource({"true,3,1", "false,3,2", "true,1,3", "false,1,4"})
class NewtonSystemTest {
  private static final double ALPHA = 2;
  private static final double BETA = 5;

  private final boolean published;
  private final Grid grid;
  private final Pair pair;
  private final Objective objective;
  private final DMatrixRMaj field;
  private final NewtonSystem system;
  private final double value;

  NewtonSystemTest(boolean published, int depth, int seed) {
    this.published = published;
    Random random = new Random(seed);
    grid = Dense.grid(5, 4, depth);
    pair = Problems.pair(grid, random);
    objective = published ? Problems.published(pair, ALPHA) : Problems.curved(pair, ALPHA, random);
    system = new NewtonSystem(objective, BETA);
    // A visit to another field first shows up anything that is not brought up to date.
    system.expandAt(Problems.field(grid, random));
    system.regulariser.bands();
    Volume start = Problems.field(grid, random);
    field = Dense.vector(start);
    value = system.expandAt(start);
  }

  private static double barrier(double s) {
    return Math.pow(s, 4) / (1 - s * s);
  }

  private double plainObjective(DMatrixRMaj b) {
    DMatrixRMaj bending = Dense.product(Dense.laplacian(grid), b);
    double sum = Dense.gram(Problems.residual(pair, published, b)).get(0) / 2;
    sum += ALPHA / 2 * CommonOps_DDRM.dot(b, bending);
    sum +=
        BETA
            * Arrays.stream(Dense.product(Dense.slopes(grid), b).data)
                .map(NewtonSystemTest::barrier)
                .sum();
    for (int i = 0; !published && i < b.numRows; i++) {
      double kappa = objective.curvature.weights.planes[i / grid.columns()][i % grid.columns()];
      double tau = objective.curvature.forceLimit;
      double v = Math.abs(bending.get(i));
      sum += kappa * v <= tau ? kappa * v * v / 2 : tau * v - tau * tau / (2 * kappa);
    }
    return sum;
  }

  private DMatrixRMaj plainHessian() {
    DMatrixRMaj slopes = Dense.slopes(grid);
    DMatrixRMaj laplacian = Dense.laplacian(grid);
    double h = 1e-4;
    double[] second =
        Arrays.stream(Dense.product(slopes, field).data)
            .map(s -> (barrier(s + h) - 2 * barrier(s) + barrier(s - h)) / (h * h))
            .toArray();
    DMatrixRMaj hessian =
        Dense.sum(1, Dense.gram(Problems.jacobian(pair, published, field)), ALPHA, laplacian);
    hessian =
        Dense.sum(
            1,
            hessian,
            BETA,
            Dense.product(Dense.transpose(slopes), CommonOps_DDRM.diag(second), slopes));
    hessian = Dense.sum(1, hessian, 1e-3 * 4 / grid.cellVolume(), Dense.identity(grid.faces()));
    if (published) {
      return hessian;
    }
    double[] weights = Dense.vector(objective.curvature.weights).data;
    DMatrixRMaj bending = Dense.product(laplacian, field);
    Arrays.setAll(
        weights,
        i -> Math.min(weights[i], objective.curvature.forceLimit / Math.abs(bending.get(i))));
    return Dense.sum(
        1, hessian, 1, Dense.product(laplacian, CommonOps_DDRM.diag(weights), laplacian));
  }

  /** The Hessian's entries that pass a test of their row and column. */
  private DMatrixRMaj part(BiPredicate<Integer, Integer> kept) {
    DMatrixRMaj part = plainHessian();
    Arrays.setAll(
        part.data, at -> kept.test(at / part.numCols, at % part.numCols) ? part.data[at] : 0);
    return part;
  }

  private DMatrixRMaj matrixOf(Preconditioner kind) {
    return Dense.matrix(grid, system.preconditioner(kind)::apply);
  }

  @Test
  void valueMatchesAndGradientMatchesFiniteDifferences() {
    assertEquals(1, value / plainObjective(field), 1e-5);
    DMatrixRMaj gradient = field.createLike();
    double h = 1e-6;
    Arrays.setAll(
        gradient.data,
        j ->
            (plainObjective(Problems.moved(field, j, h))
                    - plainObjective(Problems.moved(field, j, -h)))
                / (2 * h));
    Dense.assertClose(gradient, Dense.vector(system.gradient), 1e-4);
  }

  @Test
  void aFoldingFieldIsInfinitelyBad() {
    Volume folding = Volume.onFaces(grid);
    folding.planes[2][1] = 1.01f;
    assertEquals(Double.POSITIVE_INFINITY, system.expandAt(folding));
  }

  @Test
  void hessianProduct() {
    Dense.assertClose(plainHessian(), Dense.matrix(grid, system::apply), 1e-5);
  }

  @Test
  void jacobi() {
    Dense.assertClose(Dense.inverse(part(Integer::equals)), matrixOf(Preconditioner.JACOBI), 1e-4);
  }

  @Test
  void blockJacobi() {
    Dense.assertClose(blockInverse(), matrixOf(Preconditioner.BLOCK), 1e-4);
  }

  private DMatrixRMaj blockInverse() {
    return Dense.inverse(part((i, j) -> (i - j) % grid.columns() == 0));
  }

  @Test
  void symmetricGaussSeidel() {
    DMatrixRMaj upper = Dense.inverse(part((i, j) -> i <= j));
    Dense.assertClose(
        Dense.product(upper, part(Integer::equals), Dense.transpose(upper)),
        matrixOf(Preconditioner.SGS),
        1e-4);
  }

  @Test
  void twoScale() {
    DMatrixRMaj laplacian = Dense.laplacian(grid);
    DMatrixRMaj distance =
        Dense.sum(TwoScale.PULL, Dense.identity(grid.faces()), TwoScale.TENSION, Dense.along(grid));
    DMatrixRMaj smooth =
        Dense.sum(
            ALPHA, laplacian, published ? 0 : objective.curvature.typical, Dense.gram(laplacian));
    Dense.assertClose(
        Dense.inverse(Dense.sum(1, distance, 1, smooth)),
        Dense.sum(1, matrixOf(Preconditioner.DCT), -1, blockInverse()),
        1e-2);
  }

  @Test
  void everyOperatorIsSymmetricAndPositiveDefinite() {
    List<DMatrixRMaj> matrices = new ArrayList<>(List.of(Dense.matrix(grid, system::apply)));
    Arrays.stream(Preconditioner.values()).map(this::matrixOf).forEach(matrices::add);
    for (DMatrixRMaj matrix : matrices) {
      Dense.assertClose(matrix, Dense.transpose(matrix), 1e-5);
      assertTrue(MatrixFeatures_DDRM.isPositiveDefinite(matrix));
    }
  }

  @Test
  void conjugateGradientsSolveTheSystemUnderEveryPreconditioner() {
    DMatrixRMaj expected =
        Dense.product(Dense.inverse(plainHessian()), Dense.vector(system.gradient));
    for (Preconditioner kind : Preconditioner.values()) {
      Volume x = Volume.onFaces(grid);
      new ConjugateGradients(system, system.preconditioner(kind), x)
          .solve(system.gradient, x, 1e-6, 1000, r -> {});
      Dense.assertClose(expected, Dense.vector(x), 1e-3);
    }
  }
}
