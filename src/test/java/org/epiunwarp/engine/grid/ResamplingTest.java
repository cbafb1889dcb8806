package org.epiunwarp.engine.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResamplingTest {
  private final Grid fine = Dense.grid(17, 12, 9);
  private final Volume noise = Dense.random(Volume.onCells(fine), new Random(2), 0, 1);

  /** A linear function of position, on the faces. */
  private static Volume ramp(Grid grid) {
    Volume ramp = Volume.onFaces(grid);
    for (int p = 0; p < ramp.planes.length; p++) {
      for (int c = 0; c < grid.columns(); c++) {
        ramp.planes[p][c] =
            (float)
                (grid.along.position(p - 0.5)
                    + 2 * grid.width.position(c % grid.width.cells)
                    - grid.depth.position(c / grid.width.cells));
      }
    }
    return ramp;
  }

  @Test
  void slicesAreTakenUnchangedAndEvenlySpread() {
    float[] taken = Resampling.slices(noise, 3).planes[5];
    assertEquals(3 * 12, taken.length);
    for (int c = 0; c < taken.length; c++) {
      assertEquals(noise.planes[5][(1 + c / 12 * 3) * 12 + c % 12], taken[c]);
    }
    assertEquals(fine.cells(), Resampling.slices(noise, 100).grid.cells());
  }

  @Test
  void averagingKeepsTheIntegralOnOddSizes() {
    Volume coarse = Resampling.toCells(noise, fine.coarser(), Kernel.AVERAGE);
    assertEquals(9 * 6 * 5, coarse.grid.cells());
    assertEquals(noise.sum() * fine.cellVolume(), coarse.sum() * coarse.grid.cellVolume(), 1e-2);
  }

  @ParameterizedTest
  @EnumSource(names = {"LINEAR", "CUBIC"})
  void interpolationIsExactForARamp(Kernel kernel) {
    float[][] expected = ramp(fine).planes;
    float[][] actual = Resampling.toFaces(ramp(fine.coarser()), fine, kernel).planes;
    for (int p = 4; p < 14; p++) {
      for (int i = 3; i < 9; i++) {
        assertEquals(expected[p][4 * 12 + i], actual[p][4 * 12 + i], 1e-4);
      }
    }
  }

  @Test
  void blurSpreadsAPointIntoAGaussian() {
    Volume point = Volume.onCells(fine);
    int centre = 4 * 12 + 6;
    point.planes[8][centre] = 1;
    float[][] blurred = Resampling.blur(point, 4, 2).planes;
    float peak = blurred[8][centre];
    assertEquals(Math.exp(-2.0 * 2 / 32), blurred[9][centre] / peak, 1e-5);
    assertEquals(Math.exp(-1.5 * 1.5 / 8), blurred[8][centre + 1] / peak, 1e-5);
    assertEquals(Math.exp(-3.0 * 3 / 8), blurred[8][centre + 12] / peak, 1e-5);
  }

  @Test
  void theSplinePassesThroughItsData() {
    CubicSampler spline = new CubicSampler(Resampling.splineCoefficients(noise));
    for (int p = 2; p < 15; p++) {
      for (int i = 2; i < 10; i++) {
        assertEquals(noise.planes[p][4 * 12 + i], spline.at(p, i, 4), 5e-3);
      }
    }
  }

  @Test
  void theSplineFollowsARampBetweenItsData() {
    double expected =
        fine.along.position(6.3 - 0.5) + 2 * fine.width.position(4.8) - fine.depth.position(3.5);
    assertEquals(expected, new CubicSampler(ramp(fine)).at(6.3, 4.8, 3.5), 1e-4);
  }
}
