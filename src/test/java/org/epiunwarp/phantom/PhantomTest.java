package org.epiunwarp.phantom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.imglib2.parallel.Parallelization;
import org.epiunwarp.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PhantomTest {
  private static final int[] SIZE = {37, 44, 31};
  private static final int[] STRIDES = {1, SIZE[0], SIZE[0] * SIZE[1]};
  private static final Phantom CLEAN =
      Phantom.of(SIZE[0], SIZE[1], SIZE[2]).withSnr(Double.POSITIVE_INFINITY);

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void signalMovesByReadoutTimesFieldAndIsKept(int axis) {
    SimulatedPair scans = CLEAN.withAxis(axis).withReadouts(0.01, 0.02).scan();
    double hertz = mean(scans.object, i -> scans.fieldHz[i]);
    double centre = centroid(scans.object, axis);
    double tolerance = 0.001 * Math.abs(hertz);
    assertEquals(0.01 * hertz, centroid(scans.first, axis) - centre, tolerance);
    assertEquals(-0.02 * hertz, centroid(scans.second, axis) - centre, tolerance);
    assertEquals(1, total(scans.first) / total(scans.object), 1e-3);
    assertEquals(1, total(scans.second) / total(scans.object), 1e-3);
  }

  @Test
  void fieldIsHarmonicAndSteepButDoesNotFoldTheBrain() {
    SimulatedPair scans = CLEAN.scan();
    float[] field = scans.fieldHz;
    double steepest = 0;
    double laplacian = 0;
    double curvature = 0;
    for (int i : IntStream.range(0, field.length).filter(v -> scans.mask[v] > 0).toArray()) {
      double sum = 0;
      for (int stride : STRIDES) {
        double second = field[i + stride] - 2.0 * field[i] + field[i - stride];
        sum += second;
        curvature += Math.abs(second);
      }
      laplacian += Math.abs(sum);
      steepest = Math.max(steepest, Math.abs(field[i + STRIDES[1]] - field[i - STRIDES[1]]) / 2);
    }
    assertTrue(laplacian < 0.02 * curvature, laplacian + " of " + curvature);
    assertEquals(0.65, steepest * CLEAN.firstReadout(), 0.3);
  }

  @Test
  void backgroundNoiseIsRayleighAndTakesTheGain() {
    SimulatedPair scans = CLEAN.withFieldStrength(0).withSnr(10).withSecondGain(2).scan();
    float[] air = new float[scans.object.length];
    IntStream.range(0, air.length).forEach(i -> air[i] = scans.object[i] == 0 ? 1 : 0);
    double expected = Head.GREY_MATTER / 10 * Math.sqrt(Math.PI / 2);
    assertEquals(1, mean(air, i -> scans.first[i]) / expected, 0.02);
    assertEquals(2, mean(air, i -> scans.second[i]) / expected, 0.04);
  }

  @Test
  void motionTurnsTheHeadAndThenShiftsIt() {
    int n = 33;
    SimulatedPair scans =
        Phantom.of(n, n, 1)
            .withSnr(Double.POSITIVE_INFINITY)
            .withFieldStrength(0)
            .withSecondRotation(0, 0, 90)
            .withSecondShift(2, 0, 0)
            .scan();
    SimulatedPair acrossX = Phantom.of(n, n, 1).withAxis(0).scan();
    for (int y = 1; y < n; y++) {
      for (int x = 0; x < n; x++) {
        assertEquals(acrossX.object[y * n + x], scans.second[x * n + (n - y)], 0.01);
      }
    }
    assertTrue(total(scans.second) > 0);
  }

  @Test
  void seedAloneDecidesTheResult() {
    Phantom noisy = CLEAN.withSnr(20);
    float[] alone = Parallelization.runSingleThreaded(() -> noisy.scan().first);
    assertArrayEquals(alone, Parallelization.runWithNumThreads(5, () -> noisy.scan().first));
    assertFalse(Arrays.equals(alone, noisy.withSeed(2).scan().first));
  }

  @Test
  void impossibleRecipesAreRefused() {
    assertThrows(InputException.class, () -> Phantom.of(8, 0, 8));
    assertThrows(InputException.class, () -> CLEAN.withAxis(3));
    assertThrows(InputException.class, () -> CLEAN.withSnr(Double.NaN));
  }

  private static double centroid(float[] image, int axis) {
    return mean(image, i -> i / STRIDES[axis] % SIZE[axis]);
  }

  private static double mean(float[] weights, IntToDoubleFunction value) {
    return IntStream.range(0, weights.length)
            .mapToDouble(i -> weights[i] * value.applyAsDouble(i))
            .sum()
        / total(weights);
  }

  private static double total(float[] image) {
    return IntStream.range(0, image.length).mapToDouble(i -> image[i]).sum();
  }
}
