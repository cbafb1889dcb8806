package org.epiunwarp.phantom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.epiunwarp.scan.Affine;
import org.junit.jupiter.api.Test;

class PhantomSeriesTest {
  private static final int[] SIZE = {24, 28, 20};
  private static final int AREA = SIZE[0] * SIZE[1];
  private static final Phantom CLEAN =
      Phantom.of(24, 28, 20).withVoxelSize(7, 7, 7).withSnr(Double.POSITIVE_INFINITY);

  private static double total(float[] image, int from, int to) {
    return IntStream.range(from, to).mapToDouble(i -> image[i]).sum();
  }

  /** In mm from the middle of the grid. */
  private static double[] centroid(float[] image) {
    double[] centre = new double[3];
    double total = total(image, 0, image.length);
    for (int i = 0; i < image.length; i++) {
      int[] index = {i % SIZE[0], i / SIZE[0] % SIZE[1], i / AREA};
      for (int axis = 0; axis < 3; axis++) {
        centre[axis] += 7 * (index[axis] - (SIZE[axis] - 1) / 2.0) * image[i] / total;
      }
    }
    return centre;
  }

  @Test
  void theHeadLiesWhereItsPoseSays() {
    PhantomSeries series = CLEAN.withFieldStrength(0).fmri(6).withMotion(3);
    double[] rest = centroid(series.ideal(0));
    assertTrue(series.pose(5).distance() > 1);
    for (int v = 0; v < 6; v++) {
      Affine pose = Affine.rigid(series.pose(v).turnDegrees(), series.pose(v).shift.clone());
      assertArrayEquals(pose.apply(rest[0], rest[1], rest[2]), centroid(series.volumes()[v]), 0.15);
    }
  }

  @Test
  void eddyCurrentsMoveTheTwoDirectionsOppositely() {
    Phantom noField = CLEAN.withFieldStrength(0);
    PhantomSeries up = noField.diffusion(6, 1000).withMotion(0);
    PhantomSeries down = noField.diffusion(6, 1000).withMotion(0).reversed();
    assertArrayEquals(up.ideal(0), up.volumes()[0], 0.01f);
    double furthest = 0;
    for (int v = 1; v <= 6; v++) {
      double rest = centroid(up.ideal(v))[1];
      double shift = centroid(up.volumes()[v])[1] - rest;
      assertEquals(-shift, centroid(down.volumes()[v])[1] - rest, 0.02);
      furthest = Math.max(furthest, Math.abs(shift));
    }
    assertTrue(furthest > 0.2, furthest + " mm");
  }

  @Test
  void onlyTheListedSlicesLoseSignal() {
    PhantomSeries whole = CLEAN.diffusion(3, 1000, 2000);
    PhantomSeries spoilt = CLEAN.diffusion(3, 1000, 2000).withLostSlices(4);
    int found = 0;
    for (int v = 0; v < whole.volumes().length; v++) {
      float[] before = whole.volumes()[v];
      float[] after = spoilt.volumes()[v];
      int[] darker =
          IntStream.range(0, SIZE[2])
              .filter(
                  k ->
                      total(after, k * AREA, (k + 1) * AREA)
                          < 0.5 * total(before, k * AREA, (k + 1) * AREA))
              .toArray();
      assertArrayEquals(spoilt.lostSlices(v), darker);
      found += darker.length;
    }
    assertEquals(4, found);
  }

  @Test
  void aHeadWithANeckIsCutOffAboveAndBelow() {
    SimulatedPair scans = CLEAN.withNeck().scan();
    int voxels = scans.object.length;
    double middle = total(scans.object, voxels / 2, voxels / 2 + AREA);
    assertTrue(total(scans.object, 0, AREA) > 0.1 * middle);
    assertEquals(0, total(scans.mask, 0, AREA));
    assertTrue(total(scans.mask, voxels - AREA, voxels) > 0);
  }
}
