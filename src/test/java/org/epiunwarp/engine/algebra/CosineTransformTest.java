package org.epiunwarp.engine.algebra;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.jtransforms.dct.DoubleDCT_1D;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CosineTransformTest {
  private static final int LANES = 3;

  private static IntStream lengths() {
    return IntStream.concat(
        IntStream.rangeClosed(2, 18), IntStream.of(87, 96, 97, 131, 200, 256, 675, 1350, 2003));
  }

  private static float[][] noise(int length) {
    return Dense.random(Volume.onCells(Dense.grid(length, LANES, 1)), new Random(length), -1, 1)
        .planes;
  }

  @ParameterizedTest
  @MethodSource("lengths")
  void agreesWithJTransforms(int length) {
    float[][] input = noise(length);
    float[][] rows = noise(length);
    CosineTransform.of(length, LANES).forward(rows);
    for (int lane = 0; lane < LANES; lane++) {
      double[] expected = new double[length];
      for (int j = 0; j < length; j++) {
        expected[j] = input[j][lane];
      }
      new DoubleDCT_1D(length).forward(expected, true);
      for (int k = 0; k < length; k++) {
        double orthonormal = Math.sqrt(CosineTransform.inverseWeight(k, length));
        assertEquals(expected[k], orthonormal * rows[k][lane], 1e-4, "frequency " + k);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("lengths")
  void theWeightedTransposeIsTheInverse(int length) {
    float[][] rows = noise(length);
    CosineTransform transform = CosineTransform.of(length, LANES);
    transform.forward(rows);
    for (int k = 0; k < length; k++) {
      Rows.scale(rows[k], (float) CosineTransform.inverseWeight(k, length), rows[k]);
    }
    transform.transposed(rows);
    float[][] input = noise(length);
    for (int j = 0; j < length; j++) {
      assertArrayEquals(input[j], rows[j], 1e-4f);
    }
  }
}
