package org.epiunwarp.engine.warp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.BiFunction;
import org.epiunwarp.engine.grid.Slab;
import org.junit.jupiter.api.Test;

class LandingTest {
  private static final int CELLS = 24;

  /** Each lane has its own even stretch, from 0.3 to nearly 3, about the column's middle. */
  private static float landed(double place, int lane) {
    return (float) (CELLS / 2.0 + 0.37 + (0.3 + lane / 100.0) * (place - CELLS / 2.0));
  }

  private static float[] sources(BiFunction<Integer, Integer, Float> ofFaceAndLane) {
    float[][] positions = Slab.rows(CELLS + 1);
    for (int face = 0; face <= CELLS; face++) {
      for (int lane = 0; lane < Slab.WIDTH; lane++) {
        positions[face][lane] = ofFaceAndLane.apply(face, lane);
      }
    }
    float[] sources = new float[CELLS * Slab.WIDTH];
    new Landing(CELLS + 1).at(positions).invert(positions, sources);
    return sources;
  }

  @Test
  void eachCellsSourceLandsOnItsCentre() {
    // Beyond the middle cells the stretch ends, so that no column wraps onto them.
    float[] sources =
        sources((face, lane) -> Math.max(0, Math.min(CELLS - 0.01f, landed(face, lane))));
    for (int cell = 9; cell < 16; cell++) {
      for (int lane = 0; lane < Slab.WIDTH; lane++) {
        assertEquals(cell + 0.5, landed(sources[cell * Slab.WIDTH + lane], lane), 1e-4);
      }
    }
  }

  @Test
  void whatWrapsRoundDoesNotDisplaceACellsOwnSource() {
    float[] sources = sources((face, lane) -> 1.25f * face);
    assertEquals(1.5 / 1.25, sources[Slab.WIDTH], 1e-5);
  }
}
