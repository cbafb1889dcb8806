package org.epiunwarp.engine.series;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.Blobs;
import org.junit.jupiter.api.Test;

/** The local model on made-up values at the probes, where its least squares can be checked. */
class PatchworkTest {
  private static final Probes PROBES = Probes.of(new Blobs(2).head()).thinned();
  private static final int COUNT = PROBES.count();
  private static final double[] STEP = {0.3, -0.2};

  private final Random random = new Random(1);
  private final float[] channel = noise(1);
  private final float[][] derivatives = {noise(1), noise(1)};

  private float[] noise(double deviation) {
    float[] values = new float[COUNT];
    IntStream.range(0, COUNT).forEach(n -> values[n] = (float) (deviation * random.nextGaussian()));
    return values;
  }

  /** The contrast is inverted in one half of the head. */
  private Evidence weigh(int patches, double deviation) {
    Observation seen = new Observation(PROBES);
    Rows.add(seen.weights, 1);
    Rows.add(seen.values, 1, noise(deviation));
    for (int n = 0; n < COUNT; n++) {
      seen.values[n] +=
          (float)
              (2
                  + Math.signum(PROBES.positions[0][n]) * channel[n]
                  - STEP[0] * derivatives[0][n]
                  - STEP[1] * derivatives[1][n]);
    }
    return new Patchwork(PROBES, new float[][] {channel}, Rows.filled(COUNT, 1), patches)
        .weigh(seen, derivatives);
  }

  @Test
  void patchesExplainAContrastThatNoSingleCurveDoes() {
    assertTrue(weigh(1, 0).likeness < 0.1);
    Evidence local = weigh(128, 0);
    assertTrue(local.likeness > 0.7);
    assertArrayEquals(STEP, local.step, 0.002);
  }

  @Test
  void theCovarianceIsThatOfRepeatedTrials() {
    double scatter = 0;
    double claimed = 0;
    for (int trial = 0; trial < 100; trial++) {
      Evidence evidence = weigh(64, 2);
      for (int k = 0; k < 2; k++) {
        scatter += Math.pow(evidence.step[k] - STEP[k], 2);
        claimed += evidence.covariance.get(k, k);
      }
    }
    assertEquals(1, Math.sqrt(claimed / scatter), 0.2);
  }
}
