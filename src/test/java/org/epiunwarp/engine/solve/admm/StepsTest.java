package org.epiunwarp.engine.solve.admm;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Curvature;
import org.epiunwarp.engine.model.Objective;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.model.Problems;
import org.epiunwarp.settings.RhoRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ADMM's steps against dense solves. */
class StepsTest {
  private static final float RHO = 7;
  private static final double ALPHA = 3;

  private final Random random = new Random(7);
  private final Grid grid = Dense.grid(6, 5, 4);
  private final Pair pair = Problems.pair(grid, random);
  private final Iterate iterate = new Iterate(grid);

  /** ρM. */
  private DMatrixRMaj spring(Variant variant, float rho) {
    return Dense.sum(rho, Dense.identity(grid.faces()), rho * variant.tension, Dense.along(grid));
  }

  private DMatrixRMaj randomise(Volume volume) {
    return Dense.vector(Dense.random(volume, random, -0.2, 0.2));
  }

  @Test
  void thePublishedZStepAndDualUpdate() {
    DMatrixRMaj b = randomise(iterate.b);
    DMatrixRMaj oldZ = randomise(iterate.z);
    DMatrixRMaj p = Dense.sum(1, b, 1, randomise(iterate.u));
    CouplingStep step =
        new CouplingStep(Problems.published(pair, ALPHA), Variant.PUBLISHED, iterate.z);
    double value = step.update(iterate, RHO);

    DMatrixRMaj matrix =
        Dense.sum(1, Dense.identity(grid.faces()), ALPHA / RHO, Dense.across(grid));
    DMatrixRMaj z = Dense.product(Dense.inverse(matrix), p);
    Dense.assertClose(z, Dense.vector(iterate.z), 1e-5);
    Dense.assertClose(Dense.sum(1, p, -1, z), Dense.vector(iterate.u), 1e-5);
    assertEquals(NormOps_DDRM.normF(Dense.sum(1, b, -1, z)), step.gap, 1e-4);
    assertEquals(NormOps_DDRM.normF(Dense.sum(1, oldZ, -1, z)), step.change, 1e-4);
    assertEquals(
        ALPHA / 2 * Dense.product(Dense.transpose(oldZ), Dense.across(grid), oldZ).get(0),
        value,
        1e-3);
  }

  @Test
  void theZStepWithCurvature() {
    Objective objective = Problems.curved(pair, ALPHA, random);
    Curvature term = objective.curvature;
    DMatrixRMaj laplacian = Dense.laplacian(grid);
    DMatrixRMaj oldZ = Dense.vector(Dense.random(iterate.z, random, -3, 3));
    double omega = Variant.FAST.relaxation;
    DMatrixRMaj p =
        Dense.sum(
            1, Dense.sum(omega, randomise(iterate.b), 1 - omega, oldZ), 1, randomise(iterate.u));
    new CouplingStep(objective, Variant.FAST, iterate.z).update(iterate, RHO);

    double mu = term.typical;
    DMatrixRMaj kappa = Dense.vector(term.weights);
    DMatrixRMaj q = Dense.product(laplacian, oldZ);
    for (int i = 0; i < q.numRows; i++) {
      // v minimises ψ(v) + μ/2 (v − a)², on Huber's parabola if it can.
      double a = q.get(i);
      double v = mu * a / (mu + kappa.get(i));
      if (kappa.get(i) * Math.abs(v) > term.forceLimit) {
        v = a - Math.copySign(term.forceLimit / mu, a);
      }
      q.add(i, 0, omega * (v - a));
    }
    DMatrixRMaj spring = spring(Variant.FAST, RHO);
    DMatrixRMaj matrix =
        Dense.sum(1, spring, 1, Dense.sum(ALPHA, Dense.across(grid), mu, Dense.gram(laplacian)));
    DMatrixRMaj load = Dense.sum(1, Dense.product(spring, p), mu, Dense.product(laplacian, q));
    Dense.assertClose(Dense.product(Dense.inverse(matrix), load), Dense.vector(iterate.z), 1e-4);
  }

  @Test
  void theFastBStepIsOneGaussNewtonStepFromZ() {
    DMatrixRMaj z = randomise(iterate.z);
    DMatrixRMaj u = randomise(iterate.u);
    double value =
        new ColumnStep(Problems.curved(pair, ALPHA, random), Variant.FAST).update(0, iterate, RHO);

    DMatrixRMaj jacobian = Problems.jacobian(pair, false, z);
    DMatrixRMaj spring = spring(Variant.FAST, RHO);
    DMatrixRMaj hessian =
        Dense.sum(1, Dense.sum(1, Dense.gram(jacobian), ALPHA, Dense.along(grid)), 1, spring);
    DMatrixRMaj gradient = Dense.sum(1, gradientOfF(false, z), 1, Dense.product(spring, u));
    Dense.assertClose(
        Dense.sum(1, z, -1, Dense.product(Dense.inverse(hessian), gradient)),
        Dense.vector(iterate.b),
        1e-4);
    double distance = Dense.gram(Problems.residual(pair, false, z)).get(0);
    double membrane = ALPHA * Dense.gram(Dense.product(Dense.slopes(grid), z)).get(0);
    assertEquals(1, 2 * value / (distance + membrane), 1e-5);
  }

  @Test
  void thePublishedBStepReachesAStationaryPoint() {
    float rho = 2000;
    // Off the interpolation's knots, where the distance has no gradient.
    Dense.random(iterate.z, random, 0.4, 0.6);
    iterate.b.set(iterate.z);
    DMatrixRMaj anchor = Dense.sum(1, Dense.vector(iterate.z), -1, randomise(iterate.u));
    new ColumnStep(Problems.published(pair, ALPHA), Variant.PUBLISHED).update(0, iterate, rho);
    DMatrixRMaj b = Dense.vector(iterate.b);
    Dense.assertClose(gradientOfF(true, b), Dense.sum(rho, anchor, -rho, b), 1e-2);
  }

  private DMatrixRMaj gradientOfF(boolean published, DMatrixRMaj b) {
    DMatrixRMaj ofDistance =
        Dense.product(
            Dense.transpose(Problems.jacobian(pair, published, b)),
            Problems.residual(pair, published, b));
    return Dense.sum(1, ofDistance, ALPHA, Dense.product(Dense.along(grid), b));
  }

  @ParameterizedTest
  @CsvSource({
    "FIXED,1,100,120",
    "ADAPTIVE,100,1,156",
    "ADAPTIVE,1,5,120",
    "ADAPTIVE,1,100,92.308",
    "FLOOR,1,100,100"
  })
  void rhoFollowsItsRule(RhoRule rule, double primal, double dual, double expected) {
    Penalty penalty = new Penalty(rule, 120);
    penalty.update(0, primal, dual);
    assertEquals(expected, penalty.rho, 1e-3);
  }

  @Test
  void risingRhoAnswersARisingObjectiveUntilTheNextLevel() {
    Penalty penalty = new Penalty(RhoRule.RISING, 100);
    for (double objective : new double[] {5, 6, 4, 3, 3.5, 3}) {
      penalty.update(objective, 1, 1);
    }
    assertEquals(200, penalty.rho);
    penalty.beginLevel();
    assertEquals(100, penalty.rho);
  }
}
