package org.epiunwarp;

import static org.epiunwarp.Trial.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.loops.LoopBuilder;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The public API's contract. */
class EpiUnwarpTest {
  private final Trial trial = new Trial(Phantom.of(26, 31, 20).withVoxelSize(5, 5, 6));
  private final Img<FloatType> first = trial.image(trial.scans.first);
  private final Img<FloatType> second = trial.image(trial.scans.second);

  private static void assertRefused(String words, Executable action) {
    String message = assertThrows(InputException.class, action).getMessage();
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"preset=default", "preset=paper"})
  void leavesItsInputsUntouched(String settings) {
    trial.run(settings);
    SimulatedPair fresh = trial.phantom.scan();
    assertArrayEquals(fresh.first, trial.scans.first);
    assertArrayEquals(fresh.second, trial.scans.second);
  }

  @Test
  void takesAnyRealTypeLayoutAndOrigin() {
    Img<UnsignedShortType> shorts = PlanarImgs.unsignedShorts(26, 31, 20);
    LoopBuilder.setImages(first, shorts)
        .forEachPixel(
            (from, to) -> {
              to.setReal(from.get());
              from.set(to.get());
            });
    assertArrayEquals(
        values(EpiUnwarp.of(first, second).run().displacement()),
        values(EpiUnwarp.of(Views.translate(shorts, 5, -3, 9), second).run().displacement()));
  }

  @Test
  void aSliceGivesSlices() {
    Correction correction =
        EpiUnwarp.of(Views.hyperSlice(first, 2, 8), Views.hyperSlice(second, 2, 8))
            .voxelSize(5, 5)
            .run();
    assertArrayEquals(new long[] {26, 31}, correction.combined().dimensionsAsLongArray());
    assertEquals(1, correction.axis());
  }

  @Test
  void progressRisesToOneAndEveryIterationIsReported() {
    List<Double> fractions = new ArrayList<>();
    List<Iteration> iterations = new ArrayList<>();
    Correction correction =
        trial
            .unwarp()
            .listener(
                new ProgressListener() {
                  @Override
                  public void progress(double fraction, String stage) {
                    fractions.add(fraction);
                  }

                  @Override
                  public void iteration(Iteration iteration) {
                    iterations.add(iteration);
                  }
                })
            .run();
    assertEquals(fractions.stream().sorted().toList(), fractions);
    assertEquals(List.of(0.0, 1.0), List.of(fractions.get(0), fractions.get(fractions.size() - 1)));
    assertEquals(correction.history(), iterations);
  }

  @ParameterizedTest
  @ValueSource(strings = {"solver=admm", "solver=gn threads=3"})
  void cancellingStopsBeforeTheNextIteration(String settings) {
    AtomicInteger iterations = new AtomicInteger();
    EpiUnwarp unwarp =
        trial
            .unwarp()
            .settings(Trial.settings(settings))
            .listener(
                new ProgressListener() {
                  @Override
                  public void progress(double fraction, String stage) {}

                  @Override
                  public void iteration(Iteration iteration) {
                    iterations.incrementAndGet();
                  }

                  @Override
                  public boolean isCancelled() {
                    return iterations.get() >= 2;
                  }
                });
    assertThrows(CancellationException.class, unwarp::run);
    assertEquals(2, iterations.get());
  }

  @Test
  void aWarpRebuiltFromTheResultsGivesTheSameImages() {
    Trial moved =
        new Trial(Trial.head().withAxis(0).withSecondRotation(1, 2, -2).withReadouts(0.02, 0.03));
    Correction c = moved.run("");
    assertTrue(c.motion().angleDegrees() > 2);
    Img<FloatType> up = moved.image(moved.scans.first);
    Img<FloatType> down = moved.image(moved.scans.second);
    assertArrayEquals(values(c.firstCorrected()), values(Warp.of(c.displacement(), 0).apply(up)));
    Warp warp = Warp.of(c.displacement(), 0, c.secondFactor(), c.motion(), 4, 4, 4);
    assertArrayEquals(values(c.secondCorrected()), values(warp.apply(down)), 1e-2f);
    assertArrayEquals(values(c.combined()), values(c.combine(up, down)));
  }

  @Test
  void labelsAreMovedButNotScaled() {
    Img<FloatType> displacement =
        ArrayImgs.floats(new float[] {0, 0.4f, 0.8f, 1.2f, 0.6f, 0}, 6, 1);
    Img<FloatType> labels = ArrayImgs.floats(new float[] {1, 2, 3, 4, 5, 6}, 6, 1);
    assertArrayEquals(
        new float[] {1, 2, 4, 5, 6, 6}, values(Warp.of(displacement, 0).applyToLabels(labels)));
  }

  @Test
  void badImagesAreRefused() {
    assertRefused(
        "26 x 31 x 20 and the second is 26 x 31 x 19",
        () -> EpiUnwarp.of(first, ArrayImgs.floats(26, 31, 19)).run());
    assertRefused("identical", () -> EpiUnwarp.of(first, first).run());
    assertRefused(
        "second image is empty", () -> EpiUnwarp.of(first, ArrayImgs.floats(26, 31, 20)).run());
    assertRefused("Give one volume", () -> EpiUnwarp.of(Views.stack(first, first), second).run());
    assertRefused(
        "too short along k",
        () ->
            EpiUnwarp.of(Views.hyperSlice(first, 2, 8), Views.hyperSlice(second, 2, 8))
                .axis(2)
                .run());
    assertRefused("one grid", () -> Warp.of(first, 1).apply(ArrayImgs.floats(4, 4, 4)));
  }

  @Test
  void badNumbersAreRefused() {
    assertRefused("0, 1 or 2", () -> trial.unwarp().axis(3));
    assertRefused("positive lengths", () -> trial.unwarp().voxelSize(1, Double.NaN, 1));
    assertRefused("in seconds", () -> trial.unwarp().readoutTimes(0.05, 50));
    assertRefused("finite", () -> HeadMotion.of(new double[3], new double[] {0, 0, Double.NaN}));
  }

  /** Noise of any small shape, sign and scale gives a finite field or our own refusal. */
  @Test
  void survivesAnyImages() {
    Random random = new Random(8);
    int solved = 0;
    for (int round = 0; round < 200; round++) {
      long[] size = random.longs(3, 1, 14).toArray();
      List<Img<FloatType>> pair = List.of(ArrayImgs.floats(size), ArrayImgs.floats(size));
      double scale = Math.pow(10, random.nextInt(-15, 15));
      double offset = random.nextInt(-2, 3) * scale;
      double density = random.nextBoolean() ? 1 : 0.02;
      pair.forEach(
          image ->
              image.forEach(
                  v ->
                      v.setReal(
                          random.nextDouble() < density
                              ? offset + scale * random.nextGaussian()
                              : 0)));
      String settings =
          (round % 2 == 0 ? "solver=gn" : "") + (round % 3 == 0 ? " preset=paper" : "");
      try {
        Correction correction =
            EpiUnwarp.of(pair.get(0), pair.get(1)).settings(Trial.settings(settings)).run();
        assertTrue(
            Double.isFinite(
                Rows.total(values(correction.displacement()))
                    + Rows.total(values(correction.combined()))
                    + correction.ssdReductionPercent()),
            "round " + round);
        solved++;
      } catch (InputException refusal) {
        assertTrue(refusal.getMessage().matches(".*(empty|too short).*"), refusal.getMessage());
      }
    }
    assertTrue(solved > 150);
  }
}
