package org.epiunwarp.engine.series;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.warp.Resampler;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrajectoryTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void theEddyTermsGiveTheMapsDisplacementAlongTheImagesOwnAxes(int encoded) {
    Layout layout = new Layout(new int[] {4, 5, 6}, new double[] {2, 2, 2}, encoded);
    Trajectory run =
        new Trajectory(
            step -> {},
            Resampler.of(layout, new float[120], 1, RigidMotion.NONE),
            2,
            new double[1],
            new double[1][3],
            new BitSet());
    double[] parameters = new Random(1).doubles(VolumeMap.PARAMETERS).toArray();
    Arrays.fill(parameters, 0, VolumeMap.RIGID, 0);
    VolumeMap map = VolumeMap.of(RigidMotion.NONE, 60).plus(parameters, parameters.length);
    run.tracks.get(0).map = map;

    double[] mm = {30, -50, 70};
    int[] axes = layout.axes();
    double[] landed = new double[3];
    map.place(mm[axes[0]], mm[axes[1]], mm[axes[2]], landed);
    double[] terms = VolumeMap.eddyTerms(mm[0] / 100, mm[1] / 100, mm[2] / 100);
    assertEquals(landed[0] - mm[encoded], Vectors.dot(terms, run.eddyTerms(100)[0]), 1e-9);
  }
}
