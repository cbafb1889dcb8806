package org.epiunwarp.engine.warp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Problems;
import org.junit.jupiter.api.Test;

class ColumnWarpTest {
  private final Random random = new Random(4);
  private final Grid grid = Dense.grid(40, 20, 15);

  private static Volume filled(Volume volume, DoubleUnaryOperator value) {
    for (int p = 0; p < volume.planes.length; p++) {
      Arrays.fill(volume.planes[p], (float) value.applyAsDouble(p));
    }
    return volume;
  }

  /** A smooth column's integral. */
  private static double integral(double x) {
    return 5 * x + 20 * Math.sin(2 * Math.PI * x / 40);
  }

  @Test
  void givesTheIntegralBetweenTheDisplacedFaces() {
    Volume image = filled(Volume.onCells(grid), p -> integral(p + 1) - integral(p));
    Volume field = Problems.field(grid, random);
    float[][] corrected = ColumnWarp.unwarp(image, field, -0.7f).planes;
    for (int p = 0; p < 40; p++) {
      for (int c = 0; c < grid.columns(); c++) {
        double expected =
            integral(p + 1 - 0.7 * field.planes[p + 1][c]) - integral(p - 0.7 * field.planes[p][c]);
        assertEquals(expected, corrected[p][c], 5e-3);
      }
    }
  }

  @Test
  void conservesSignalAndMakesNoNegativeEvenWhereTheFieldFolds() {
    Volume image = Dense.random(Volume.onCells(grid), random, -100, 100);
    for (float[] plane : image.planes) {
      for (int c = 0; c < plane.length; c++) {
        plane[c] = Math.max(0, plane[c]);
      }
    }
    Volume field = Dense.random(Volume.onFaces(grid), random, -1, 1);
    Rows.clear(field.planes[0]);
    Rows.clear(field.planes[40]);
    Volume corrected = ColumnWarp.unwarp(image, field, 1);
    assertFalse(corrected.hasNegative());
    assertEquals(1, corrected.sum() / image.sum(), 1e-5);
  }

  @Test
  void aWholeShiftMovesCellsUnchangedAndWraps() {
    Volume image = Dense.random(Volume.onCells(grid), random, -5, 5);
    Volume corrected = ColumnWarp.unwarp(image, filled(Volume.onFaces(grid), p -> 3), 1);
    for (int p = 0; p < 40; p++) {
      assertArrayEquals(image.planes[(p + 3) % 40], corrected.planes[p], 1e-6f);
    }
  }

  @Test
  void anEdgeStaysWithinOneCell() {
    Volume step = filled(Volume.onCells(grid), p -> p < 20 ? 0 : 100);
    float[][] corrected = ColumnWarp.unwarp(step, filled(Volume.onFaces(grid), p -> 0.3), 1).planes;
    assertEquals(0, corrected[18][0], 1e-3);
    assertEquals(30, corrected[19][0], 8);
    assertEquals(100, corrected[20][0], 8);
    assertEquals(100, corrected[21][0], 1e-3);
  }
}
