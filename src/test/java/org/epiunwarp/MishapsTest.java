package org.epiunwarp;

import static org.epiunwarp.Trial.assertBelow;
import static org.epiunwarp.Trial.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.epiunwarp.engine.field.EncodedImage;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.verdict.FitCause;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Differences that no field can cause stay out of the field, or are named. */
class MishapsTest {
  private static final int[] SIZE = {56, 64, 44};
  private static final Phantom HEAD = Phantom.of(SIZE[0], SIZE[1], SIZE[2]).withVoxelSize(3, 3, 3);
  private static final Trial TRIAL = new Trial(HEAD);
  private static final float[] FIRST = TRIAL.scans.first;
  private static final float[] SECOND = TRIAL.scans.second;
  private static final Correction CLEAN = TRIAL.run("");
  private static final double USUAL = TRIAL.error(CLEAN);
  private static final double TISSUE =
      Rows.dot(TRIAL.scans.object, TRIAL.scans.mask) / Rows.total(TRIAL.scans.mask);

  private interface Change {
    double of(float value, int i, int j, int k);
  }

  private static int at(int i, int j, int k) {
    return (k * SIZE[1] + j) * SIZE[0] + i;
  }

  private static float[] changed(float[] image, Change change) {
    float[] result = new float[image.length];
    for (int v = 0; v < image.length; v++) {
      result[v] =
          (float) change.of(image[v], v % SIZE[0], v / SIZE[0] % SIZE[1], v / (SIZE[0] * SIZE[1]));
    }
    return result;
  }

  private static Correction run(float[] first, float[] second) {
    return TRIAL.unwarp(first, second).run();
  }

  private static void assertSays(Correction correction, FitCause... causes) {
    assertEquals(
        Set.of(causes),
        correction.remarks().stream().map(r -> r.cause).collect(Collectors.toSet()),
        correction.remarks().toString());
  }

  @Test
  void aCleanPairGetsNoRemark() {
    assertSays(CLEAN);
  }

  @Test
  void aSmoothGainIsEstimatedWithTheField() {
    Correction correction =
        run(
            FIRST,
            changed(
                SECOND, (v, i, j, k) -> v * Math.exp(0.008 * j - 0.0004 * (i - 20) * (i - 20))));
    assertSays(correction, FitCause.SHADING);
    assertBelow(3 * USUAL, TRIAL.error(correction));
  }

  @Test
  void soIsOneThatOnlyRisesAlongTheColumns() {
    Correction correction = run(FIRST, changed(SECOND, (v, i, j, k) -> v * Math.exp(0.008 * j)));
    assertSays(correction, FitCause.SHADING);
    assertBelow(3 * USUAL, TRIAL.error(correction));
  }

  @Test
  void aStrongShadingIsKeptOutOfTheFieldAndWarnedOf() {
    Correction correction =
        run(FIRST, changed(SECOND, (v, i, j, k) -> v * Math.exp(0.012 * i + 0.02 * k)));
    assertSays(correction, FitCause.MUCH_SHADING);
    assertBelow(3 * USUAL, TRIAL.error(correction));
    assertEquals(0, correction.motion().angleDegrees());
  }

  @ParameterizedTest
  @EnumSource(Solver.class)
  void scansThatTheScannerUnwarpedGetNextToNoField(Solver solver) {
    // The anatomy is back in place, but each scan keeps the brightness of its stretching.
    float[] hertz = TRIAL.scans.fieldHz;
    Change slope =
        (v, i, j, k) ->
            HEAD.firstReadout()
                * (hertz[at(i, Math.min(j + 1, SIZE[1] - 1), k)]
                    - hertz[at(i, Math.max(j - 1, 0), k)])
                / 2;
    Change shade = (v, i, j, k) -> Math.tanh(slope.of(v, i, j, k) + 0.15 * Math.sin(0.25 * j));
    float[] object = TRIAL.scans.object;
    Correction correction =
        TRIAL
            .unwarp(
                changed(object, (v, i, j, k) -> v * (1 - shade.of(v, i, j, k))),
                changed(object, (v, i, j, k) -> v * (1 + shade.of(v, i, j, k))))
            .settings(Settings.defaults().with(Setting.SOLVER, solver))
            .run();
    assertBelow(0.2, TRIAL.distance(values(correction.displacement()), new float[object.length]));
    assertTrue(
        correction.remarks().stream().anyMatch(r -> r.cause == FitCause.MUCH_SHADING),
        correction.remarks().toString());
  }

  @Test
  void clippedVoxelsAreLeftOutAndNamed() {
    Change clip = (v, i, j, k) -> Math.min(v, 1.8 * TISSUE);
    Correction correction = run(changed(FIRST, clip), changed(SECOND, clip));
    assertSays(correction, FitCause.CLIPPED);
    assertBelow(3 * USUAL, TRIAL.error(correction));
  }

  @Test
  void aLostSliceFollowsItsNeighboursAndIsShownAsAGuess() {
    Correction correction = run(FIRST, changed(SECOND, (v, i, j, k) -> k == 25 ? 0.2 * v : v));
    assertSays(correction, FitCause.SOME_UNMATCHED);
    assertBelow(1.3 * USUAL, TRIAL.error(correction));
    assertTrue(correction.isGuess(at(28, 32, 25)));
    assertFalse(correction.isGuess(at(28, 32, 30)));
  }

  @Test
  void whatOneScanDidNotReachIsExtrapolatedAndTakenFromTheOther() {
    Correction correction =
        run(FIRST, changed(SECOND, (v, i, j, k) -> k >= 34 ? Double.NaN : 50 * v));
    assertSays(correction, FitCause.SOME_UNSEEN);
    assertBelow(1.5 * USUAL, TRIAL.error(correction));
    int beyond = at(28, 32, 36);
    assertEquals(
        values(correction.firstCorrected())[beyond], values(correction.combined())[beyond]);
    assertEquals(CLEAN.nccAfter(), correction.nccAfter(), 0.005);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -0.4})
  void aConstantIsUndone(double tissues) {
    Change raise = (v, i, j, k) -> v + tissues * TISSUE;
    Correction correction = run(changed(FIRST, raise), changed(SECOND, raise));
    assertSays(correction, FitCause.BACKGROUND_OFFSET);
    assertBelow(1.05 * USUAL, TRIAL.error(correction));
    assertBelow(
        0.005 * TISSUE,
        TRIAL.distance(
            changed(values(CLEAN.firstCorrected()), raise), values(correction.firstCorrected())));
    assertArrayEquals(
        values(correction.firstCorrected()),
        values(correction.firstWarp().apply(TRIAL.image(changed(FIRST, raise)))));
  }

  @Test
  void aCropDoesNotWrap() {
    long[] from = {10, 18, 18};
    long[] to = {45, 47, 31};
    Correction correction =
        EpiUnwarp.of(
                Views.interval(TRIAL.image(FIRST), from, to),
                Views.interval(TRIAL.image(SECOND), from, to))
            .voxelSize(3, 3, 3)
            .axis(1)
            .run();
    assertSays(correction, FitCause.CROPPED);
    double error = 0;
    int n = 0;
    for (FloatType hertz :
        Views.flatIterable(Views.interval(TRIAL.image(TRIAL.scans.fieldHz), from, to))) {
      error += Math.abs(values(correction.displacement())[n++] - hertz.get() * HEAD.firstReadout());
    }
    assertBelow(0.04, error / n);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aMirroredScanIsNamed(int axis) {
    Correction correction =
        EpiUnwarp.of(TRIAL.image(FIRST), Views.invertAxis(TRIAL.image(SECOND), axis))
            .voxelSize(3, 3, 3)
            .axis(1)
            .run();
    assertTrue(
        correction
            .warnings()
            .toString()
            .contains("mirror image of the other along " + "ijk".charAt(axis)),
        correction.warnings().toString());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void aWrongAxisIsNotTakenForAShading(int axis) {
    Correction correction = TRIAL.unwarp(FIRST, SECOND).axis(axis).run();
    assertTrue(
        correction.warnings().toString().contains("better along j"),
        correction.remarks().toString());
  }

  @Test
  void aThinSlabsSlicesAreNotItsAxis() {
    Layout layout =
        Geometry.unoriented(new int[] {SIZE[0], SIZE[1], 6}, new double[] {3, 3, 3}).layout(2);
    Change shade = (v, i, j, k) -> v * Math.exp(0.1 * Math.sin(0.2 * j));
    float[] first = Arrays.copyOfRange(FIRST, at(0, 0, 22), at(0, 0, 28));
    float[] second = Arrays.copyOfRange(changed(SECOND, shade), at(0, 0, 22), at(0, 0, 28));
    assertEquals(
        1,
        Solution.axisOf(
            new EncodedImage(layout, first, 1),
            new EncodedImage(layout, second, -1),
            Progress.NONE));
  }

  @Test
  void aHeadEncodedFromSideToSideIsNoMirrorImage() {
    assertSays(new Trial(HEAD.withAxis(0)).run(""));
  }

  @Test
  void aMaskIsNamedAndItsEdgeIsNotMatched() {
    Change strip = (v, i, j, k) -> Math.hypot(Math.hypot(i - 28, j - 32), k - 24) < 17 ? v : 0;
    Correction correction = run(changed(FIRST, strip), SECOND);
    assertTrue(
        correction.warnings().toString().contains("mask cuts the first"),
        correction.warnings().toString());
    int middle = at(28, 40, 26);
    assertEquals(
        values(CLEAN.displacement())[middle], values(correction.displacement())[middle], 0.15);
  }

  @Test
  void aZeroedBackgroundIsNoMask() {
    Change threshold = (v, i, j, k) -> v < 0.1 * TISSUE ? 0 : v;
    assertSays(run(changed(FIRST, threshold), changed(SECOND, threshold)));
  }

  @Test
  void perpendicularScansAreNamed() {
    assertSays(run(FIRST, new Trial(HEAD.withAxis(0)).scans.first), FitCause.PERPENDICULAR);
  }

  @Test
  void twoScansOfOneDirectionAreNamedThoughTheHeadMoved() {
    float[] moved = HEAD.withSecondShift(1, 2, 0).withSecondRotation(1, 0, 0).scan().second;
    assertSays(run(SECOND, moved), FitCause.SAME_DIRECTION);
  }

  @Test
  void anotherContrastIsNamed() {
    float[] flatter = changed(SECOND, (v, i, j, k) -> v < TISSUE ? v : TISSUE + 0.4 * (v - TISSUE));
    Correction correction = run(FIRST, flatter);
    assertTrue(
        correction.warnings().toString().contains("contrast"), correction.remarks().toString());
  }

  @Test
  void anAbsurdMotionIsNotApplied() {
    Correction correction = new Trial(HEAD.withSecondRotation(0, 22, 0)).run("");
    assertEquals(0, correction.motion().angleDegrees());
    assertTrue(
        correction.remarks().stream().anyMatch(r -> r.cause == FitCause.ABSURD_MOTION),
        correction.remarks().toString());
  }

  @Test
  void oneWildVoxelLeavesTheFiguresAlone() {
    Correction correction =
        run(changed(FIRST, (v, i, j, k) -> at(i, j, k) == at(28, 32, 22) ? 1e9 : v), SECOND);
    assertSays(correction);
    assertEquals(CLEAN.nccAfter(), correction.nccAfter(), 0.005);
    assertEquals(CLEAN.ssdReductionPercent(), correction.ssdReductionPercent(), 2);
  }

  @Test
  void aSpikeInAMeasuredMapSpoilsOnlyItsOwnCells() {
    float[] smooth = values(CLEAN.displacement());
    float[] expected = values(Warp.of(TRIAL.image(smooth), 1).apply(TRIAL.image(FIRST)));
    for (int height : new int[] {25, -25}) {
      float[] spiked = changed(smooth, (d, i, j, k) -> j == 30 ? d + height : d);
      float[] found = values(Warp.of(TRIAL.image(spiked), 1).apply(TRIAL.image(FIRST)));
      assertArrayEquals(
          expected,
          changed(found, (v, i, j, k) -> Math.abs(j - 30) <= 4 ? expected[at(i, j, k)] : v),
          1e-3f * (float) TISSUE);
    }
  }
}
