package org.epiunwarp.engine.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.junit.jupiter.api.Test;

class ColumnQpTest {
  private static final double LIMIT = 0.9;

  /** For a convex problem the KKT conditions prove the minimum, whatever found it. */
  @Test
  void meetsTheKktConditions() {
    Random random = new Random(6);
    int activeInAll = 0;
    for (int trial = 0; trial < 2000; trial++) {
      int cells = random.nextInt(1, 40);
      ColumnQp qp = randomProblem(cells, random);
      double[] wanted = qp.y.clone();
      qp.solve();
      // Stationarity, H (y − y*) + δᵀλ = 0, gives each λ from the last.
      double multiplier = 0;
      for (int f = 0; f <= cells; f++) {
        multiplier += qp.diagonal[f] * (qp.y[f] - wanted[f]);
        multiplier += f > 0 ? qp.offDiagonal[f - 1] * (qp.y[f - 1] - wanted[f - 1]) : 0;
        multiplier += f < cells ? qp.offDiagonal[f] * (qp.y[f + 1] - wanted[f + 1]) : 0;
        double slope = f < cells ? qp.y[f + 1] - qp.y[f] : 0;
        assertTrue(Math.abs(slope) <= LIMIT + 1e-9, "feasible in trial " + trial);
        if (Math.abs(multiplier) > 1e-5) {
          assertEquals(Math.copySign(LIMIT, multiplier), slope, 1e-9, "trial " + trial);
          activeInAll++;
        }
      }
    }
    assertTrue(activeInAll > 10_000, "active constraints: " + activeInAll);
  }

  /** H = JᵀJ + ρI, for a bidiagonal J. */
  private static ColumnQp randomProblem(int cells, Random random) {
    ColumnQp qp = new ColumnQp(cells, LIMIT);
    Arrays.fill(qp.diagonal, Math.pow(10, random.nextDouble(-2, 2)));
    for (int i = 0; i < cells; i++) {
      double lower = 5 * random.nextGaussian();
      double upper = 5 * random.nextGaussian();
      qp.diagonal[i] += lower * lower;
      qp.diagonal[i + 1] += upper * upper;
      qp.offDiagonal[i] = lower * upper;
      qp.y[i + 1] = qp.y[i] + 1.5 * random.nextGaussian();
    }
    return qp;
  }

  @Test
  void projectionSharesOutOneSteepStepAndLeavesOtherColumns() {
    Volume field = Volume.onFaces(Dense.grid(3, 30, 10));
    field.planes[2][290] = 2;
    field.planes[3][290] = 2;
    field.planes[1][7] = 0.5f;
    SlopeConstraint.project(field, 1);
    float[] column = new float[4];
    Slab.readLane(field.planes, 290, column);
    assertArrayEquals(new float[] {0, 0.5f, 1.5f, 2}, column, 1e-6f);
    Slab.readLane(field.planes, 7, column);
    assertArrayEquals(new float[] {0, 0.5f, 0, 0}, column);
  }
}
