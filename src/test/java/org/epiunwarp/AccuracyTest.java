package org.epiunwarp;

import static org.epiunwarp.Trial.assertBelow;
import static org.epiunwarp.Trial.head;
import static org.epiunwarp.Trial.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.phantom.Phantom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recovery of our phantom's known field. */
class AccuracyTest {
  private static final Trial STILL = new Trial(head());
  private static final Correction USUAL = STILL.run("");

  @Test
  void theDefaultIsFarTruerThanThePublishedModel() {
    double published = STILL.error(STILL.run("preset=paper"));
    assertBelow(0.15, published);
    assertBelow(0.6 * published, STILL.error(USUAL));
    assertEquals(List.of(), USUAL.warnings());
  }

  @Test
  void gaussNewtonIsAsTrue() {
    assertBelow(1.2 * STILL.error(USUAL), STILL.error(STILL.run("solver=gn")));
  }

  /**
   * The solver starts each level from a smoother field, so stopping early is a little more
   * regularisation. In heavy noise that helps, and the converged field may be some percent worse.
   */
  @ParameterizedTest
  @CsvSource({"6,1.03", "40,1.005"})
  void tenTimesTheIterationsGiveNoWorseAField(double snr, double most) {
    Trial trial = new Trial(head().withSnr(snr));
    assertBelow(most * trial.error(trial.run("")), trial.error(trial.run("iterations=160")));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void anyAxisOnPrimeSizesIsFoundAndCorrected(int axis) {
    Trial trial = new Trial(Phantom.of(41, 47, 37).withVoxelSize(4, 3.5, 4.5).withAxis(axis));
    Correction correction =
        EpiUnwarp.of(trial.image(trial.scans.first), trial.image(trial.scans.second))
            .voxelSize(4, 3.5, 4.5)
            .run();
    assertEquals(axis, correction.axis());
    assertBelow(0.06, trial.error(correction));
  }

  @ParameterizedTest
  @CsvSource({
    "1,solver=admm",
    "1,solver=gn",
    "1,preset=paper",
    "1,preset=paper solver=gn",
    "3,solver=admm"
  })
  void aSliceOrAThinSlab(int slices, String settings) {
    Trial trial = new Trial(Phantom.of(80, 96, slices));
    assertBelow(settings.contains("paper") ? 0.15 : 0.08, trial.error(trial.run(settings)));
  }

  @Test
  void anObjectThatFillsTheFieldOfView() {
    Trial trial = new Trial(Phantom.of(72, 88, 56));
    long[] from = {20, 22, 16};
    long[] to = {51, 65, 39};
    Correction correction =
        EpiUnwarp.of(
                Views.interval(trial.image(trial.scans.first), from, to),
                Views.interval(trial.image(trial.scans.second), from, to))
            .voxelSize(2, 2, 2)
            .axis(1)
            .run();
    float[] found = values(correction.displacement());
    double error = 0;
    double size = 0;
    int i = 0;
    for (FloatType hertz :
        Views.flatIterable(Views.interval(trial.image(trial.scans.fieldHz), from, to))) {
      double truth = hertz.get() * trial.phantom.firstReadout();
      error += Math.abs(found[i++] - truth);
      size += Math.abs(truth);
    }
    assertBelow(0.25, error / size);
  }

  @Test
  void aRodentsVoxelsAndAnyIntensityScaleGiveTheSameField() {
    float[] first = STILL.scans.first.clone();
    float[] second = STILL.scans.second.clone();
    Rows.scale(first, 1e-6f, first);
    Rows.scale(second, 1e-6f, second);
    Correction small = STILL.unwarp(first, second).voxelSize(0.15, 0.15, 0.15).run();
    assertBelow(2e-3, STILL.distance(values(USUAL.displacement()), values(small.displacement())));
  }

  @Test
  void theNoiseIsMeasuredEvenIfTheBackgroundIsZeroed() {
    Trial trial = new Trial(head().withSnr(10));
    double noise = trial.run("").weights().get("noise");
    assertBelow(0.6 * noise, USUAL.weights().get("noise"));
    for (float[] scan : List.of(trial.scans.first, trial.scans.second)) {
      double mean = Rows.total(scan) / scan.length;
      for (int i = 0; i < scan.length; i++) {
        scan[i] = scan[i] < 0.7 * mean ? 0 : scan[i];
      }
    }
    assertEquals(noise, trial.run("").weights().get("noise"), 0.15 * noise);
  }

  @Test
  void oneWildVoxelChangesLittle() {
    float[] first = STILL.scans.first.clone();
    first[first.length / 2 + 3] = 1e9f;
    assertBelow(
        1.15 * STILL.error(USUAL), STILL.error(STILL.unwarp(first, STILL.scans.second).run()));
  }

  @Test
  void gainAndUnequalReadoutsAreRecovered() {
    Trial trial = new Trial(head().withSecondGain(1.3).withReadouts(0.024, 0.036));
    Correction correction = trial.run("");
    assertEquals(1 / 1.3, correction.gain(), 0.01);
    assertEquals(-1.5, correction.secondFactor(), 1e-6);
    assertBelow(1.3 * STILL.error(USUAL), trial.error(correction));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void motionIsRecoveredAndUndone(int axis) {
    double[] shift = {axis, 1 - axis, -1.5};
    Trial trial =
        new Trial(
            Phantom.of(64, 72, 48)
                .withVoxelSize(3, 3, 3)
                .withAxis(axis)
                .withSecondRotation(1.5, -1, 2)
                .withSecondShift(shift[0], shift[1], shift[2]));
    Correction correction = trial.run("");
    assertArrayEquals(new double[] {1.5, -1, 2}, correction.motion().rotationDegrees(), 0.25);
    assertArrayEquals(shift, correction.motion().translationMm(), 0.15);
    Correction ignoring = trial.run("motion=off");
    assertBelow(0.6 * trial.error(ignoring), trial.error(correction));
    assertBelow(
        0.6 * trial.distance(values(ignoring.secondCorrected()), trial.scans.object),
        trial.distance(values(correction.secondCorrected()), trial.scans.object));
  }

  @Test
  void motionRaisesTheErrorOfAHeadWithAScalpByAtMostHalf() {
    Phantom head = Phantom.of(80, 96, 56).withVoxelSize(2.4, 2.4, 2.4).withNeck();
    Trial still = new Trial(head);
    Trial moved = new Trial(head.withSecondRotation(1.2, -1, 1.2).withSecondShift(0.8, 0, -0.9));
    assertBelow(1.5 * still.error(still.run("")), moved.error(moved.run("")));
  }

  @Test
  void aSmallTurnIsUndoneThoughAStrongFieldHidesIt() {
    Phantom head =
        Phantom.of(88, 116, 56)
            .withVoxelSize(2.3, 2, 2.7)
            .withSeed(23)
            .withFieldStrength(6)
            .withSnr(12);
    Trial moved = new Trial(head.withSecondRotation(0, 0.7, 1.05));
    Correction correction = moved.run("");
    assertArrayEquals(new double[] {0, 0.7, 1.05}, correction.motion().rotationDegrees(), 0.25);
    assertBelow(0.5 * moved.error(moved.run("motion=off")), moved.error(correction));
  }

  @Test
  void combinedBeatsThePlainMeanInNoiseToo() {
    Trial noisy = new Trial(head().withSnr(6));
    Correction correction = noisy.run("");
    float[] mean = new float[noisy.scans.object.length];
    Rows.sum(
        mean,
        0.5f,
        values(correction.firstCorrected()),
        0.5f,
        values(correction.secondCorrected()));
    assertBelow(squaredError(mean), squaredError(values(correction.combined())));
  }

  @Test
  void aStillHeadLosesNothingByTheSearchForMotion() {
    assertEquals(0, USUAL.motion().angleDegrees() + USUAL.motion().distanceMm());
    assertArrayEquals(values(STILL.run("motion=off").displacement()), values(USUAL.displacement()));
  }

  @Test
  void imagesKeepTheirSignalAndCombinedBeatsTheirMean() {
    float[] first = values(USUAL.firstCorrected());
    float[] mean = new float[first.length];
    Rows.sum(mean, 0.5f, first, 0.5f, values(USUAL.secondCorrected()));
    assertEquals(1, Rows.total(first) / Rows.total(STILL.scans.first), 0.01);
    assertBelow(squaredError(mean), squaredError(values(USUAL.combined())));
  }

  private static double squaredError(float[] image) {
    float[] error = new float[image.length];
    Rows.sum(error, 1, image, -1, STILL.scans.object);
    return Rows.dot(error, error);
  }

  @Test
  void moreSmoothnessFitsLess() {
    double smooth = STILL.run("smoothness=100").ssdReductionPercent();
    assertBelow(USUAL.ssdReductionPercent(), smooth);
    assertBelow(STILL.run("smoothness=0.1").ssdReductionPercent(), USUAL.ssdReductionPercent());
  }
}
