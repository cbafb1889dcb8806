package org.epiunwarp.study;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.junit.jupiter.api.Test;

/** The Hessian is S T S and the preconditioner S⁻², which leaves the known eigenvalues of T. */
class EigenvaluesTest {
  private static final int N = 40;
  private static final Volume LIKE =
      Volume.onFaces(new Grid(new Axis(N - 1, 1), new Axis(1, 1), new Axis(1, 1)));

  private static final Operator HESSIAN =
      (x, out) -> {
        for (int i = 0; i < N; i++) {
          out.planes[i][0] = (i + 1) * (2 * scaled(x, i) - scaled(x, i - 1) - scaled(x, i + 1));
        }
      };

  private static final Operator PRECONDITIONER =
      (x, out) -> {
        for (int i = 0; i < N; i++) {
          out.planes[i][0] = x.planes[i][0] / ((i + 1) * (i + 1));
        }
      };

  private static final double[] EXPECTED =
      IntStream.rangeClosed(1, N)
          .mapToDouble(k -> 2 - 2 * Math.cos(k * Math.PI / (N + 1)))
          .toArray();

  private final Eigenvalues eigenvalues = new Eigenvalues(HESSIAN, PRECONDITIONER, LIKE, () -> {});

  @Test
  void denseSpectrumIsThatOfTheSecondDifference() {
    assertArrayEquals(EXPECTED, eigenvalues.all(), 1e-5);
  }

  @Test
  void lanczosFindsItsConditionNumber() {
    assertEquals(1, eigenvalues.conditionNumber() / (EXPECTED[N - 1] / EXPECTED[0]), 1e-3);
  }

  private static float scaled(Volume x, int i) {
    return i < 0 || i == N ? 0 : (i + 1) * x.planes[i][0];
  }
}
