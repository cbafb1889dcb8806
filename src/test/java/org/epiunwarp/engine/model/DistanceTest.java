package org.epiunwarp.engine.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistanceTest {
  private final Random random = new Random(3);
  private final Grid grid = Dense.grid(9, 4, 3);
  private final Pair pair = Problems.pair(grid, random);
  private final Volume field = Problems.field(grid, random);

  private Residual linearise(Distance distance) {
    float[][] rows = Slab.rows(field.planes.length);
    Slab.load(field, 0, rows);
    Residual residual = new Residual(grid.along.cells);
    distance.linearise(0, rows, residual);
    return residual;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void residualAndJacobianMatchThePlainForm(boolean published) {
    Residual actual =
        linearise(
            published
                ? new SampledDistance(pair)
                : new RunningSumDistance(pair, 0, Rows.filled(pair.grid().columns(), 1)));
    DMatrixRMaj r = Problems.residual(pair, published, Dense.vector(field));
    DMatrixRMaj jacobian = Problems.jacobian(pair, published, Dense.vector(field));
    int columns = grid.columns();
    for (int at = 0; at < r.numRows; at++) {
      assertEquals(r.get(at), actual.value[at / columns][at % columns], 1e-4);
      assertEquals(jacobian.get(at, at), actual.lower[at / columns][at % columns], 1e-3);
      assertEquals(jacobian.get(at, at + columns), actual.upper[at / columns][at % columns], 1e-3);
    }
  }

  @Test
  void theBlurIsThatOfThePeriodicColumns() {
    Pair blurred = pair.with(blurred(pair.first), blurred(pair.second));
    Residual expected =
        linearise(new RunningSumDistance(blurred, 0, Rows.filled(blurred.grid().columns(), 1)));
    Residual actual =
        linearise(new RunningSumDistance(pair, 0.2, Rows.filled(pair.grid().columns(), 1)));
    for (int i = 0; i < grid.along.cells; i++) {
      assertArrayEquals(expected.value[i], actual.value[i], 1e-4f);
    }
  }

  private static Volume blurred(Volume image) {
    Volume result = image.zerosLike();
    float[][] in = image.planes;
    for (int p = 0; p < in.length; p++) {
      Rows.add(
          result.planes[p],
          0.2f,
          in[(p + in.length - 1) % in.length],
          0.6f,
          in[p],
          0.2f,
          in[(p + 1) % in.length]);
    }
    return result;
  }

  @Test
  void aGainWeighsTheTwoImagesInTheResidualAndItsJacobian() {
    Volume g = Dense.random(Volume.onCells(grid), random, -0.5, 0.5);
    Distance distance = new RunningSumDistance(pair, 0, Rows.filled(grid.columns(), 1));
    distance.gain = new Gain(g, null, 0, new double[3], 0, 0);
    Residual actual = linearise(distance);
    Volume none = pair.first.zerosLike();
    Pair[] alone = {pair.with(pair.first, none), pair.with(none, pair.second)};
    double[][] expected = new double[3][(int) grid.cells()];
    int columns = grid.columns();
    for (int side = 0; side < 2; side++) {
      DMatrixRMaj r = Problems.residual(alone[side], false, Dense.vector(field));
      DMatrixRMaj jacobian = Problems.jacobian(alone[side], false, Dense.vector(field));
      for (int at = 0; at < r.numRows; at++) {
        double factor = 1 + (2 * side - 1) * g.planes[at / columns][at % columns];
        expected[0][at] += factor * r.get(at);
        expected[1][at] += factor * jacobian.get(at, at);
        expected[2][at] += factor * jacobian.get(at, at + columns);
      }
    }
    for (int at = 0; at < grid.cells(); at++) {
      assertEquals(expected[0][at], actual.value[at / columns][at % columns], 1e-4);
      assertEquals(expected[1][at], actual.lower[at / columns][at % columns], 1e-3);
      assertEquals(expected[2][at], actual.upper[at / columns][at % columns], 1e-3);
    }
  }
}
