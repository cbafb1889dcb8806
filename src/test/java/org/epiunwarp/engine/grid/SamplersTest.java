package org.epiunwarp.engine.grid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SamplersTest {
  private final Random random = new Random(2);
  private final Volume volume = Dense.random(Volume.onCells(Dense.grid(15, 16, 17)), random, -1, 1);

  @Test
  void theQuadraticSamplersGradientIsThatOfFiniteDifferences() {
    QuadraticSampler sampler = new QuadraticSampler(volume);
    for (int trial = 0; trial < 20; trial++) {
      double[] x = random.doubles(3, 1, 13).toArray();
      for (int a = 0; a < 3; a++) {
        x[a] += 1e-3;
        float ahead = sampler.at(x[0], x[1], x[2]);
        x[a] -= 2e-3;
        float behind = sampler.at(x[0], x[1], x[2]);
        x[a] += 1e-3;
        sampler.at(x[0], x[1], x[2]);
        assertEquals((ahead - behind) / 2e-3, sampler.gradient[a], 2e-3);
      }
    }
  }

  @Test
  void theCubicSplinePassesThroughItsImage() {
    CubicSampler spline = new CubicSampler(Resampling.splineCoefficients(volume));
    for (int n = 0; n < 15; n++) {
      assertEquals(volume.planes[n][(15 - n) * 16 + n], spline.at(n, n, 15 - n), 3e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aLayoutPutsEachValueWhereItSaysAndBringsItBack(int axis) {
    Layout layout = new Layout(new int[] {5, 6, 7}, new double[] {1, 2, 3}, axis);
    float[] flat = new float[5 * 6 * 7];
    IntStream.range(0, flat.length).forEach(i -> flat[i] = i);
    Volume turned = layout.toVolume(flat);
    for (int i = 0; i < flat.length; i++) {
      int[] at = layout.locate(i);
      assertEquals(new int[] {i % 5, i / 5 % 6, i / 30}[axis], at[0]);
      assertEquals(i, turned.planes[at[0]][at[1]]);
    }
    assertArrayEquals(flat, layout.toFlat(turned));
  }

  @Test
  void theSplineWithinPlanesIsTheSamplersAtEveryCentre() {
    CubicSampler spline = new CubicSampler(volume);
    float[] plane = Resampling.splineWithinPlanes(volume).planes[3];
    for (int c = 0; c < plane.length; c++) {
      assertEquals(spline.inPlane(3, c % 16, c / 16), plane[c], 1e-6);
    }
  }
}
