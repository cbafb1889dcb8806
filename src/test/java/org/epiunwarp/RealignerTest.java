package org.epiunwarp;

import static org.epiunwarp.Trial.assertBelow;
import static org.epiunwarp.Trial.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import net.imglib2.img.Img;
import net.imglib2.parallel.Parallelization;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.series.RigidAlignment;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.scan.GradientTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recovery of the phantom's known motion, eddy currents and lost slices. */
class RealignerTest {
  private static final Phantom HEAD = Phantom.of(44, 52, 36).withVoxelSize(4, 4, 4).withSnr(60);
  private static final Trial TRIAL = new Trial(HEAD);
  private static final Correction PAIR = TRIAL.run("");
  private static final PhantomSeries DWI = HEAD.diffusion(20, 1000).withEddy(2).withLostSlices(4);
  private static final Realignment FOUND = realigner(weighted(DWI, PAIR.firstWarp())).run().get(0);

  private static EpiSeries series(PhantomSeries scans, Warp warp) {
    return EpiSeries.of(Arrays.stream(scans.volumes()).map(TRIAL::image).toList(), warp);
  }

  private static EpiSeries weighted(PhantomSeries scans, Warp warp) {
    return series(scans, warp).gradients(scans.bValues(), scans.directions());
  }

  private static Realigner realigner(EpiSeries... series) {
    return Realigner.of(series).reference(PAIR.combined());
  }

  /** The mean error of the poses, in mm at a radius of 57 mm, where a degree is a millimetre. */
  private static double poseError(PhantomSeries truth, Realignment found) {
    double sum = 0;
    for (int v = 0; v < found.volumes(); v++) {
      double squares = 0;
      for (int a = 0; a < 3; a++) {
        squares += Math.pow(found.motion(v).translationMm()[a] - truth.pose(v).shift[a], 2);
        squares +=
            Math.pow(found.motion(v).rotationDegrees()[a] - truth.pose(v).turnDegrees()[a], 2);
      }
      sum += Math.sqrt(squares);
    }
    return sum / found.volumes();
  }

  private static double imageError(PhantomSeries truth, Realignment found, int volume) {
    return TRIAL.distance(
        values(found.apply(volume, TRIAL.image(truth.volumes()[volume]))), truth.ideal(volume));
  }

  private static double plainError(PhantomSeries truth, Warp warp, int volume) {
    return TRIAL.distance(
        values(warp.apply(TRIAL.image(truth.volumes()[volume]))), truth.ideal(volume));
  }

  @Test
  void fmriIsBroughtToThePairThoughItsContrastDiffers() {
    PhantomSeries fmri =
        HEAD.fmri(15)
            .withStart(RigidMotion.ofDegrees(new double[] {2, -1, 2}, new double[] {3, -2, 2}));
    Realignment found = realigner(series(fmri, PAIR.firstWarp())).run().get(0);
    assertBelow(0.3, poseError(fmri, found));
    assertBelow(0.5 * plainError(fmri, PAIR.firstWarp(), 14), imageError(fmri, found, 14));
    assertEquals(List.of(), found.remarks());
  }

  @Test
  void aStillSeriesIsNoWorseForIt() {
    PhantomSeries still = HEAD.fmri(6).withMotion(0);
    Realignment found = realigner(series(still, PAIR.firstWarp())).run().get(0);
    assertBelow(1.02 * plainError(still, PAIR.firstWarp(), 3), imageError(still, found, 3));
    assertEquals(0, IntStream.range(0, 6).map(v -> found.lostSlices(v).length).sum());
  }

  @Test
  void diffusionLosesMostOfItsMotionAndEddyCurrents() {
    for (int v : new int[] {3, 12, 20}) {
      assertBelow(0.75 * plainError(DWI, PAIR.firstWarp(), v), imageError(DWI, FOUND, v));
      assertArrayEquals(DWI.felt(v), FOUND.gradient(v), Math.toRadians(0.5));
    }
    assertEquals(List.of(), FOUND.remarks());
  }

  @Test
  void lostSlicesAreFoundAndReplacedUnlessThatIsOff() {
    Realignment kept =
        realigner(weighted(DWI, PAIR.firstWarp())).replaceLostSlices(false).run().get(0);
    for (int v = 0; v < FOUND.volumes(); v++) {
      assertArrayEquals(DWI.lostSlices(v), FOUND.lostSlices(v));
      assertArrayEquals(DWI.lostSlices(v), kept.lostSlices(v));
      if (DWI.lostSlices(v).length > 0) {
        assertBelow(0.8 * imageError(DWI, kept, v), imageError(DWI, FOUND, v));
      }
    }
  }

  @Test
  void soIsOneInFmri() {
    PhantomSeries fmri = HEAD.fmri(10);
    float[] spoilt = fmri.volumes()[6];
    int area = 44 * 52;
    for (int i = 20 * area; i < 21 * area; i++) {
      spoilt[i] *= 0.4f;
    }
    Realignment found = realigner(series(fmri, PAIR.firstWarp())).run().get(0);
    assertArrayEquals(new int[] {20}, found.lostSlices(6));
    assertBelow(1.2 * imageError(fmri, found, 5), imageError(fmri, found, 6));
  }

  @Test
  void bothDirectionsAreFittedTogetherWithTheSameBitsOnAnyThreads() {
    PhantomSeries up = HEAD.diffusion(6, 1000).withEddy(2);
    PhantomSeries down = HEAD.diffusion(6, 1000).withEddy(2).reversed();
    Realigner both = realigner(weighted(up, PAIR.firstWarp()), weighted(down, PAIR.secondWarp()));
    Realignment one = Parallelization.runSingleThreaded(both::run).get(1);
    Realignment three = Parallelization.runWithNumThreads(3, both::run).get(1);
    Img<FloatType> raw = TRIAL.image(down.volumes()[4]);
    assertArrayEquals(values(one.apply(4, raw)), values(three.apply(4, raw)));
    assertBelow(
        0.8 * IntStream.range(1, 7).mapToDouble(v -> plainError(down, PAIR.secondWarp(), v)).sum(),
        IntStream.range(1, 7).mapToDouble(v -> imageError(down, one, v)).sum());
  }

  @Test
  void aRestlessSecondSeriesKeepsItsOwnMotion() {
    PhantomSeries up = HEAD.diffusion(12, 1000).withMotion(2);
    PhantomSeries down = HEAD.diffusion(12, 1000).withMotion(2).reversed();
    Realignment found =
        realigner(weighted(up, PAIR.firstWarp()), weighted(down, PAIR.secondWarp())).run().get(1);
    assertBelow(0.1, found.motion(0).distanceMm() + found.motion(0).angleDegrees());
    assertBelow(1.3, poseError(down, found));
  }

  @Test
  void aStillDiffusionSeriesStaysStill() {
    PhantomSeries still = HEAD.diffusion(20, 1000).withMotion(0).withEddy(0);
    Realignment found = realigner(weighted(still, PAIR.firstWarp())).run().get(0);
    assertBelow(1.05 * plainError(still, PAIR.firstWarp(), 3), imageError(still, found, 3));
    assertBelow(0.1, poseError(still, found));
  }

  @Test
  void aVolumeThatIsLeftOutTakesThePoseBeforeIt() {
    Realignment found = realigner(series(HEAD.fmri(4), PAIR.firstWarp()).leaveOut(2)).run().get(0);
    assertArrayEquals(found.motion(1).rotationDegrees(), found.motion(2).rotationDegrees(), 1e-9);
    assertNotEquals(found.motion(1).angleDegrees(), found.motion(3).angleDegrees());
  }

  @ParameterizedTest
  @CsvSource({"0,1", "0,2", "1,2", "1,3", "1,11"})
  void shortSeriesAndThoseWithNoUnweightedVolumeGiveFiniteImages(int from, int to) {
    List<Img<FloatType>> volumes =
        Arrays.stream(DWI.volumes(), from, to).map(TRIAL::image).toList();
    EpiSeries part =
        EpiSeries.of(volumes, PAIR.firstWarp())
            .gradients(
                Arrays.copyOfRange(DWI.bValues(), from, to),
                Arrays.copyOfRange(DWI.directions(), from, to));
    Realignment found = realigner(part).run().get(0);
    assertEquals(
        1,
        Rows.total(values(found.apply(0, volumes.get(0)))) / Rows.total(DWI.volumes()[from]),
        0.05);
    assertEquals(from > 0, found.remarks().toString().contains("no unweighted volume"));
  }

  @Test
  void aThinSlabMovesOnlyWithinItsPlane() {
    Trial slab = new Trial(Phantom.of(44, 52, 3).withVoxelSize(4, 4, 4));
    List<Img<FloatType>> volumes =
        Arrays.stream(slab.phantom.fmri(4).volumes()).map(slab::image).toList();
    Realignment found = Realigner.of(EpiSeries.of(volumes, slab.run("").firstWarp())).run().get(0);
    assertEquals(0, found.motion(3).translationMm()[2]);
    assertNotEquals(0, found.motion(3).translationMm()[0]);
    assertTrue(found.remarks().toString().contains("few slices"));
  }

  @Test
  void largeMotionIsWarnedOf() {
    PhantomSeries far =
        HEAD.fmri(2).withStart(RigidMotion.ofDegrees(new double[] {8, 0, 0}, new double[3]));
    assertTrue(
        realigner(series(far, PAIR.firstWarp()))
            .run()
            .get(0)
            .warnings()
            .toString()
            .contains("turned by up to"));
  }

  @Test
  void aTableOfAnotherLengthIsRefusedAndCancellingEndsTheRun() {
    EpiSeries all = series(DWI, PAIR.firstWarp());
    assertThrows(
        InputException.class,
        () -> realigner(all.gradients(new double[2], new double[2][3])).run());
    assertThrows(
        CancellationException.class,
        () -> realigner(all).listener((done, stage) -> Thread.currentThread().interrupt()).run());
    assertTrue(Thread.interrupted());
  }

  @Test
  void volumesAreAlignedForAveragingOnlyIfTheyMoved() {
    float[][] still = HEAD.fmri(2).withMotion(0).volumes();
    assertTrue(
        still[1] == new RigidAlignment(still[0], HEAD.size(), HEAD.voxelSize()).align(still[1]));
    float[] moved =
        HEAD.fmri(1)
            .withStart(RigidMotion.ofDegrees(new double[] {0, 2, 0}, new double[] {4, 0, -4}))
            .volumes()[0];
    float[] back = new RigidAlignment(still[1], HEAD.size(), HEAD.voxelSize()).align(moved);
    assertBelow(0.4 * TRIAL.distance(still[1], moved), TRIAL.distance(still[1], back));
  }

  @Test
  void aPoseGivesTheSameImageWhetherItWasKnownOrFound() {
    PhantomSeries moved =
        HEAD.fmri(1)
            .withStart(RigidMotion.ofDegrees(new double[] {2, -1, 2}, new double[] {3, -2, 2}));
    Realignment found = realigner(series(moved, PAIR.firstWarp())).run().get(0);
    Img<FloatType> raw = TRIAL.image(moved.volumes()[0]);
    Warp known = Warp.of(PAIR.displacement(), 1, 1, found.motion(0), 4, 4, 4);
    assertArrayEquals(values(found.apply(0, raw)), values(known.apply(raw)), 0.05f);
  }

  /** Only a diffusion series is told that its weighted volumes are few. */
  @ParameterizedTest
  @CsvSource({"0, 50, false", "0, 80, true", "100, 110, false"})
  void theSameVolumesCountAsUnweightedAsForTheField(double lowest, double next, boolean weighted) {
    double[] bValues = {lowest, next};
    double[][] gradients = {{0, 0, 0}, {1, 0, 0}};
    assertEquals(weighted, new GradientTable(bValues, gradients).hasWeighted());
    Realignment found =
        realigner(series(HEAD.fmri(2), PAIR.firstWarp()).gradients(bValues, gradients))
            .run()
            .get(0);
    assertEquals(weighted, found.remarks().toString().contains("weighted volumes (1)"));
  }
}
