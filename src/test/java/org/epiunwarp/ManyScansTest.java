package org.epiunwarp;

import static org.epiunwarp.Trial.assertBelow;
import static org.epiunwarp.Trial.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.junit.jupiter.api.Test;

class ManyScansTest {
  private static final Phantom HEAD =
      Phantom.of(56, 56, 40).withVoxelSize(3, 3, 3).withFieldStrength(8);
  private static final Trial ALONG = new Trial(HEAD);
  private static final Trial ACROSS = new Trial(HEAD.withAxis(0));
  private static final Correction PAIR = ALONG.run("");

  private static Correction four(SimulatedPair across, double factor) {
    return ALONG
        .unwarp()
        .andScan(ALONG.image(across.first), 0, factor)
        .andScan(ALONG.image(across.second), 0, -factor)
        .run();
  }

  private static double imageError(ArrayImg<FloatType, FloatArray> image) {
    return ALONG.distance(values(image), ALONG.scans.object);
  }

  @Test
  void twoAxesGiveATruerFieldAndImageThanOneOrTheirPlainMean() {
    Correction all = four(ACROSS.scans, 1);
    float[] mean = values(ACROSS.run("").displacement());
    Rows.sum(mean, 0.5f, mean, 0.5f, values(PAIR.displacement()));
    float[] truth = ALONG.scans.fieldHz.clone();
    Rows.scale(truth, (float) HEAD.firstReadout(), truth);
    assertBelow(
        0.9 * ALONG.distance(mean, truth), ALONG.distance(values(all.displacement()), truth));
    assertBelow(0.8 * ALONG.error(PAIR), ALONG.error(all));
    assertBelow(0.9 * imageError(PAIR.combined()), imageError(all.combined()));
    assertEquals(4, all.scans());
    // The second axis folds more than the first, so the true field sets the bound for its scan.
    Rows.scale(truth, -1, truth);
    Warp ideal = Warp.of(ALONG.image(truth), 0);
    assertBelow(
        1.05 * imageError(ideal.apply(ALONG.image(ACROSS.scans.second))),
        imageError(all.corrected(3)));
    assertBelow(
        0.5 * ALONG.distance(ACROSS.scans.second, ALONG.scans.object),
        imageError(all.corrected(3)));
    assertEquals(PAIR.warnings(), all.warnings());
  }

  @Test
  void aFurtherScansMotionIsFoundAndItsWarpCanBeRebuilt() {
    SimulatedPair moved =
        HEAD.withAxis(0).withSecondRotation(0, 0, 2).withSecondShift(0, 2, -1).scan();
    Correction all = four(moved, 1);
    assertArrayEquals(new double[] {0, 2, -1}, all.motion(3).translationMm(), 0.2);
    assertArrayEquals(new double[] {0, 0, 2}, all.motion(3).rotationDegrees(), 0.2);
    Warp rebuilt = Warp.of(all.displacement(), 0, -1, all.motion(3), 3, 3, 3);
    assertArrayEquals(
        values(all.corrected(3)), values(rebuilt.apply(ALONG.image(moved.second))), 0.1f);
  }

  @Test
  void aPairWithTheWrongPolarityIsLeftOutAndNamed() {
    Correction all = four(ACROSS.scans, -1);
    assertTrue(
        all.warnings().toString().contains("Scans 3 and 4: Their field lies"),
        all.warnings().toString());
    assertEquals(ALONG.error(PAIR), ALONG.error(all), 1e-5);
  }

  @Test
  void aScanThatNoneOpposesIsOnlyCorrected() {
    Correction all = ALONG.unwarp().andScan(ALONG.image(ACROSS.scans.first), 0, 1).run();
    assertTrue(all.notes().toString().contains("No scan opposes scan 3"));
    assertBelow(
        0.5 * imageError(ArrayImgs.floats(ACROSS.scans.first, 56, 56, 40)),
        imageError(all.corrected(2)));
  }
}
