package org.epiunwarp.engine.warp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestorationTest {
  private static final int CELLS = 30;

  /** K: the part of each cell that lands in each distorted cell. */
  private static DMatrixRMaj spread(Volume field, double share) {
    DMatrixRMaj k = new DMatrixRMaj(CELLS, CELLS);
    for (int cell = 0; cell < CELLS; cell++) {
      double from = cell + share * field.planes[cell][0];
      double to = cell + 1 + share * field.planes[cell + 1][0];
      for (int target = 0; target < CELLS; target++) {
        k.set(
            target,
            cell,
            Math.max(0, Math.min(to, target + 1) - Math.max(from, target)) / (to - from));
      }
    }
    return k;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 3, -4})
  void solvesTheNormalEquations(double amplitude) {
    Grid grid = Dense.grid(CELLS, 1, 1);
    Volume centres = Volume.onCells(grid);
    for (int p = 5; p < 25; p++) {
      centres.planes[p][0] = (float) (amplitude * Math.pow(Math.sin(Math.PI * (p - 4.5) / 20), 2));
    }
    Random random = new Random(5);
    Distortion first = Distortion.of(centres, 1, RigidMotion.NONE);
    Distortion[] distortions = {first, first.sibling(-0.8, RigidMotion.NONE)};
    Restoration.View[] scans = new Restoration.View[2];
    DMatrixRMaj normal = new DMatrixRMaj(CELLS, CELLS);
    DMatrixRMaj load = new DMatrixRMaj(CELLS, 1);
    double[] weighted = new double[CELLS];
    double[] weights = new double[CELLS];
    for (int s = 0; s < 2; s++) {
      double gain = 1 + 0.2 * s;
      Volume scan = Dense.random(Volume.onCells(grid), random, 50, 100);
      Volume corrected = distortions[s].undo(scan);
      scans[s] = new Restoration.View(scan, distortions[s], gain);
      DMatrixRMaj k = spread(first.field, distortions[s].share);
      normal = Dense.sum(1, normal, 1, Dense.gram(k));
      load = Dense.sum(1, load, gain, Dense.product(Dense.transpose(k), Dense.vector(scan)));
      for (int i = 0; i < CELLS; i++) {
        double stretch =
            1 + distortions[s].share * (first.field.planes[i + 1][0] - first.field.planes[i][0]);
        weights[i] += stretch * stretch;
        weighted[i] += stretch * stretch * gain * corrected.planes[i][0];
      }
    }
    for (int i = 0; i < CELLS; i++) {
      normal.add(i, i, Restoration.DAMPING);
      load.add(i, 0, Restoration.DAMPING * weighted[i] / weights[i]);
    }
    Dense.assertClose(
        Dense.product(Dense.inverse(normal), load),
        Dense.vector(Restoration.of(scans[0], scans[1], 0, 0, 0)),
        1e-5);
  }

  @Test
  void onlySteepCellsAreRestoredAndTheRestLoseNothingByIt() {
    Grid grid = Dense.grid(2 * CELLS, 1, 1);
    Volume centres = Volume.onCells(grid);
    Volume scan = Volume.onCells(grid);
    for (int p = 0; p < 2 * CELLS; p++) {
      centres.planes[p][0] =
          (float) (2.5 * Math.exp(-Math.pow((p - 40) / 3.0, 2)) + 0.3 * Math.sin(p / 9.0));
      scan.planes[p][0] = (float) (100 + 20 * Math.sin(p / 2.0));
    }
    Distortion first = Distortion.of(centres, 1, RigidMotion.NONE);
    Restoration.View one = new Restoration.View(scan, first, 1);
    Restoration.View other = new Restoration.View(scan, first.sibling(-1, RigidMotion.NONE), 1);
    Volume all = Restoration.of(one, other, 0, 0, 0);
    Volume none = Restoration.of(one, other, 0, 0, Float.MAX_VALUE);
    Volume usual = Restoration.of(one, other, 0, 0);
    assertEquals(none.planes[15][0], usual.planes[15][0]);
    assertTrue(Math.abs(all.planes[43][0] - none.planes[43][0]) > 2);
    Dense.assertClose(Dense.vector(all), Dense.vector(usual), 0.01);
  }
}
