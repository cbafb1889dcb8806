package org.epiunwarp.engine.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GainFitTest {
  private final Random random = new Random(5);
  private final Grid grid = new Grid(new Axis(40, 1), new Axis(32, 1), new Axis(24, 1));
  private final Volume object = Dense.random(Volume.onCells(grid), random, 80, 120);

  /**
   * Refits the gain of two undistorted scans, which have the ratio (1 + g)/(1 − g) and some noise.
   */
  private Gain fitted(IntToDoubleFunction ofPlane) {
    Pair pair = new Pair(noisy(), noisy(), 1, 1);
    for (int p = 0; p < grid.along.cells; p++) {
      Rows.scale(
          pair.first.planes[p], (float) (1 + ofPlane.applyAsDouble(p)), pair.first.planes[p]);
      Rows.scale(
          pair.second.planes[p], (float) (1 - ofPlane.applyAsDouble(p)), pair.second.planes[p]);
    }
    Objective objective = Problems.curved(pair, 1, random);
    for (int step = 0; step < 10; step++) {
      objective.refitGain(Volume.onFaces(grid));
    }
    return objective.gain();
  }

  private Volume noisy() {
    Volume image = Dense.random(Volume.onCells(grid), random, -8, 8);
    image.setSum(1, image, 1, object);
    return image;
  }

  @Test
  void aKnownGainIsFoundWithItsSize() {
    // The columns wrap, and so must this.
    IntToDoubleFunction known = p -> 0.05 + 0.1 * Math.cos(2 * Math.PI * (p + 0.5) / 40);
    Gain gain = fitted(known);
    for (int p = 0; p < grid.along.cells; p++) {
      assertEquals(
          known.applyAsDouble(p), Rows.total(gain.onCells.planes[p]) / grid.columns(), 0.01);
    }
    assertEquals(1.05 / 0.95, gain.level(), 0.005);
    assertEquals(0.2 / Math.sqrt(2), gain.shading(), 0.015);
    assertEquals(0, gain.contrast(), 0.005);
  }

  @Test
  void noiseAloneGivesNoGain() {
    assertEquals(0, fitted(p -> 0).shading(), 0.001);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-7, 1e-4})
  void thePriorsWeightIsItsPenaltysDerivative(double roughness) {
    double step = 1e-4 * roughness;
    double slope =
        (GainPrior.penalty(roughness + step) - GainPrior.penalty(roughness - step)) / (2 * step);
    assertEquals(1, slope / GainPrior.weight(roughness), 1e-5);
  }
}
