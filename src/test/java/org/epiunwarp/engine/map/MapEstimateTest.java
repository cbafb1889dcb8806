package org.epiunwarp.engine.map;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refused;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The phantom's known field, from a phase that wraps, with noise all around the head. */
class MapEstimateTest {
  private static final Phantom HEAD = Phantom.of(48, 56, 40).withVoxelSize(3.5, 3.5, 3.5);
  private static final SimulatedPair TRUTH = HEAD.scan();
  private static final Layout LAYOUT = new Layout(HEAD.size(), HEAD.voxelSize(), 1);

  private final float[] map = new float[TRUTH.object.length];
  private final float[] magnitude = new float[map.length];

  private void scan(double period, double offset, double noise) {
    Random random = new Random(1);
    for (int i = 0; i < map.length; i++) {
      double angle = 2 * Math.PI * (TRUTH.fieldHz[i] + offset) / period;
      double real = TRUTH.object[i] * Math.cos(angle) + noise * random.nextGaussian();
      double imaginary = TRUTH.object[i] * Math.sin(angle) + noise * random.nextGaussian();
      map[i] = (float) (period * Math.atan2(imaginary, real) / (2 * Math.PI));
      magnitude[i] = (float) Math.hypot(real, imaginary);
    }
  }

  private static DoubleSummaryStatistics errors(float[] field, double offset) {
    return IntStream.range(0, field.length)
        .filter(i -> TRUTH.mask[i] > 0)
        .mapToDouble(i -> Math.abs(field[i] - offset - TRUTH.fieldHz[i]))
        .summaryStatistics();
  }

  @ParameterizedTest
  @CsvSource({"400, 0, true", "120, 0, true", "120, 35, true", "200, -40, false"})
  void noWrapIsLeftTheOffsetIsKeptAndTheNoiseIsHalved(
      double period, double offset, boolean withMagnitude) {
    scan(period, offset, 20);
    MapEstimate estimate =
        new MapEstimate(LAYOUT, map, period, withMagnitude ? magnitude : null, Progress.NONE);
    double noise = period * 20 / 550 / (2 * Math.PI);
    DoubleSummaryStatistics errors = errors(estimate.field, offset);
    assertTrue(
        errors.getMax() < period / 3 && errors.getAverage() < 0.5 * noise,
        errors + " for " + noise);
    assertEquals(1, estimate.noise / noise, 0.35);
    assertEquals(List.of(), estimate.remarks.all());
  }

  /** A ramp of a third of a turn in each voxel, in a ring that no straight path crosses. */
  @Test
  void unwrappingGoesRoundNoise() {
    int[] size = {30, 30, 1};
    float[] phase = new float[900];
    float[] strength = new float[900];
    Random random = new Random(2);
    for (int i = 0; i < 900; i++) {
      boolean ring = Math.abs(Math.hypot(i % 30 - 15, i / 30 - 15) - 10) < 3;
      strength[i] = ring ? 1 : 0.05f;
      phase[i] = Unwrapping.wrapped(ring ? i % 30 / 3f : random.nextFloat());
    }
    Unwrapping found = new Unwrapping(phase, strength, size);
    double[] turns =
        IntStream.range(0, 900)
            .filter(i -> strength[i] == 1)
            .mapToDouble(i -> found.unwrapped[i] - i % 30 / 3f)
            .toArray();
    Arrays.stream(turns).forEach(turn -> assertEquals(turns[0], turn, 1e-4));
    assertFalse(found.done.get(0));
  }

  @Test
  void noiseIsWarnedOfAndNothingIsRefused() {
    scan(400, 0, 2000);
    assertEquals(
        List.of(MapCause.MAP_IS_NOISE),
        new MapEstimate(LAYOUT, map, 400, magnitude, Progress.NONE).remarks.causes());
    assertThrows(
        Refused.class,
        () -> new MapEstimate(LAYOUT, map, 400, new float[map.length], Progress.NONE));
  }
}
