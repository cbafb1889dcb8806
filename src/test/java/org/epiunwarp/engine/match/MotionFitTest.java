package org.epiunwarp.engine.match;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.warp.Blobs;
import org.epiunwarp.engine.warp.RigidMotion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MotionFitTest {
  private static final Volume STILL = new Blobs(3).recorded(Blobs.map(RigidMotion.NONE));

  @Test
  void findsAKnownPoseWhateverTheFieldAndTheGain() {
    RigidMotion pose = Blobs.pose(2, -1.5, 1, 0, 1.2, -0.8);
    Volume moved = new Blobs(-3).recorded(Blobs.map(pose)).scale(1.1);
    RigidMotion found = MotionFit.of(new Pair(STILL, moved, 1, 1));
    assertArrayEquals(pose.turn, found.turn, Math.toRadians(0.1));
    assertArrayEquals(pose.shift, found.shift, 0.05);
  }

  @Test
  void aShadingIsNoMotion() {
    Volume shaded = new Blobs(-3).recorded(Blobs.map(RigidMotion.NONE));
    for (int k = 0; k < Blobs.GRID.depth.cells; k++) {
      shaded.scaleSlice(2, k, (float) Math.exp(0.5 * k / Blobs.GRID.depth.cells));
    }
    assertTrue(MotionFit.of(new Pair(STILL, shaded, 1, 1)).isNone());
  }

  @Test
  void aFieldAloneIsNoMotion() {
    assertTrue(
        MotionFit.of(new Pair(STILL, new Blobs(-3).recorded(Blobs.map(RigidMotion.NONE)), 1, 1))
            .isNone());
  }

  /** The unknowns are the three turns, the two shifts across the columns, and a constant gain. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void theProjectionsJacobianIsThatOfFiniteDifferences(int unknown) {
    double step = unknown == 3 || unknown == 4 ? 0.05 : 0.003;
    Projections here = projected(unknown, 0);
    Projections ahead = projected(unknown, step);
    Projections behind = projected(unknown, -step);
    double[] analytic = new double[here.usable.length];
    Arrays.setAll(analytic, n -> here.derivatives[unknown][n]);
    double[] differenced =
        Arrays.stream(here.usable)
            .mapToDouble(c -> (ahead.misfit[c] - behind.misfit[c]) / (2 * step))
            .toArray();
    Dense.assertClose(new DMatrixRMaj(differenced), new DMatrixRMaj(analytic), 0.02);
  }

  private static Projections projected(int unknown, double value) {
    double[] half = new double[6];
    half[unknown] = value / 2;
    DoubleFunction<RigidMotion> motion =
        sign ->
            new RigidMotion(
                new double[] {sign * half[0], sign * half[1], sign * half[2]},
                new double[] {0, sign * half[3], sign * half[4]});
    return new Projections(
        new Pair(STILL.copy().scale(1 - half[5]), STILL.copy().scale(1 + half[5]), 1, 1),
        new float[Blobs.GRID.columns()],
        motion.apply(-1),
        motion.apply(1));
  }
}
