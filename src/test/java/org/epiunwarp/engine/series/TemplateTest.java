package org.epiunwarp.engine.series;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Blobs;
import org.epiunwarp.engine.warp.Distortion;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One volume seen at the probes, and its fit to a template. */
class TemplateTest {
  private static final Blobs BLOBS = new Blobs(2);
  private static final Volume HEAD = BLOBS.head();
  private static final Probes PROBES = Probes.of(HEAD);
  private static final Distortion DISTORTION = BLOBS.distortion(RigidMotion.NONE);
  private static final FitImage STILL =
      FitImage.fine(BLOBS.recorded(Blobs.map(RigidMotion.NONE)), 2);

  private static IntStream parameters() {
    return IntStream.range(0, VolumeMap.PARAMETERS);
  }

  /** Without a field, as its slope's share in a turn's derivative is left out. */
  @ParameterizedTest
  @MethodSource("parameters")
  void anObservationsDerivativesAreThoseOfFiniteDifferences(int parameter) {
    Viewpoint viewpoint = Viewpoint.plain(PROBES, Blobs.GRID);
    VolumeMap map = VolumeMap.of(RigidMotion.NONE, PROBES.radius);
    double[] step = new double[VolumeMap.PARAMETERS];
    step[parameter] = 0.01;
    float[] differenced = viewpoint.look(STILL, map.plus(step, step.length)).values;
    step[parameter] = -0.01;
    Rows.sum(
        differenced,
        50,
        differenced,
        -50,
        viewpoint.look(STILL, map.plus(step, step.length)).values);
    float[] analytic = viewpoint.look(STILL, map).byPoseAndEddy()[parameter];
    Rows.add(differenced, -1, analytic);
    assertEquals(
        0, Math.sqrt(Rows.dot(differenced, differenced) / Rows.dot(analytic, analytic)), 0.003);
  }

  @Test
  void aPullIsTheProductWithEachDerivative() {
    Viewpoint viewpoint = new Viewpoint(PROBES, DISTORTION.field, DISTORTION.share);
    Observation seen = viewpoint.look(STILL, Blobs.map(Blobs.pose(1, -1, 2, 1, 0, -2)));
    double[] pull = seen.pull(seen.values);
    float[][] derivatives = seen.byPoseAndEddy();
    for (int k = 0; k < pull.length; k++) {
      double size =
          Math.sqrt(Rows.dot(derivatives[k], derivatives[k]) * Rows.dot(seen.values, seen.values));
      assertEquals(Rows.dot(derivatives[k], seen.values), pull[k], 1e-6 * size);
    }
  }

  @Test
  void theProbesLieInTheHead() {
    float[][] x = PROBES.positions;
    assertTrue(PROBES.count() > 5000);
    assertTrue(
        IntStream.range(0, PROBES.count())
            .allMatch(n -> BLOBS.brightness(new double[] {x[0][n], x[1][n], x[2][n]}) > 5));
  }

  @Test
  void aKnownPoseIsFoundThroughTheDistortionAndAnotherContrast() {
    RigidMotion pose = Blobs.pose(3, -2, 4, 2.5, -3, 1.5);
    Volume scan = BLOBS.recorded(Blobs.map(pose)).scale(7);
    RigidMotion found = RigidAlignment.motion(HEAD.map(TemplateTest::flatten), scan, DISTORTION);
    assertArrayEquals(pose.turn, found.turn, Math.toRadians(0.15));
    assertArrayEquals(pose.shift, found.shift, 0.08);
  }

  private static void flatten(float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] /= 1 + values[i] / 600;
    }
  }

  @Test
  void onlyASliceFarBelowItsLikeIsLost() {
    Random random = new Random(3);
    double[][] ratios = new double[12][];
    Arrays.setAll(
        ratios, v -> random.doubles(20, 0.98, 1.02).map(r -> r * (1 + 0.1 * v)).toArray());
    Arrays.stream(ratios).forEach(volume -> volume[3] *= 0.7);
    ratios[5][9] *= 0.5;
    ratios[6][0] = Double.NaN;
    double[][] kept = SliceLoss.kept(ratios);
    assertEquals(0.5, kept[5][9], 0.03);
    assertEquals(
        1, Arrays.stream(kept).flatMapToDouble(Arrays::stream).filter(part -> part != 1).count());
  }
}
