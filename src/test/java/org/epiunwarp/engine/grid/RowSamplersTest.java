package org.epiunwarp.engine.grid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The samplers that take a row of points, beside those that take one. */
class RowSamplersTest {
  private final Random random = new Random(8);
  private final Volume image = Dense.random(Volume.onCells(Dense.grid(5, 13, 9)), random, -1, 1);

  private float[] points(double low, double high) {
    float[] row = new float[Slab.WIDTH];
    for (int n = 0; n < row.length; n++) {
      row[n] = (float) random.nextDouble(low, high);
    }
    return row;
  }

  @Test
  void roundsAsMathDoes() {
    for (float value : new float[] {0, -0f, 1, -1, 0.5f, 1.5f, -2.5f, -1e-9f, 1e-9f, 4e6f}) {
      assertEquals((int) Math.floor(value), Rounding.floor(value));
      assertEquals((int) Math.rint(value), Rounding.nearest(value));
    }
    for (float value : points(-3000, 3000)) {
      assertEquals((int) Math.floor(value), Rounding.floor(value));
      assertEquals(value, Rounding.nearest(value) + Rounding.rest(value));
    }
  }

  @Test
  void aPlanesSplinePassesThroughItsValues() {
    float[][] at = Slab.rows(3);
    for (int n = 0; n < 13 * 9; n++) {
      at[0][n] = n % 13;
      at[1][n] = n / 13;
    }
    new PlaneSpline(image).new Sampler().sample(2, at[0], at[1], at[2]);
    assertArrayEquals(image.planes[2], Arrays.copyOf(at[2], 13 * 9), 5e-3f);
  }

  @Test
  void aPlanesSplineFollowsAWaveBetweenItsValues() {
    Volume wave = Volume.onCells(Dense.grid(1, 30, 24));
    for (int c = 0; c < 30 * 24; c++) {
      wave.planes[0][c] = (float) Math.sin(0.7 * (c % 30) - 0.5 * (c / 30));
    }
    float[] across = points(5, 24);
    float[] slices = points(5, 18);
    float[] found = new float[Slab.WIDTH];
    new PlaneSpline(wave).new Sampler().sample(0, across.clone(), slices.clone(), found);
    for (int n = 0; n < found.length; n++) {
      assertEquals(Math.sin(0.7 * across[n] - 0.5 * slices[n]), found[n], 5e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 1, 2})
  void quadraticValuesAreThoseOfSinglePoints(int nearestAlong) {
    QuadraticSampler sampler = new QuadraticSampler(image);
    if (nearestAlong >= 0) {
      sampler.nearestAlong(nearestAlong);
    }
    float[][] at = {points(-1, 6), points(-1, 14), points(-1, 10)};
    float[] values = sampler.values(at);
    for (int n = 0; n < values.length; n++) {
      assertEquals(sampler.at(at[0][n], at[1][n], at[2][n]), values[n], 1e-6);
    }
  }
}
