package org.epiunwarp.engine.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.warp.Blobs;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.engine.warp.VolumeMap;
import org.junit.jupiter.api.Test;

class ColumnSumsTest {
  private static final VolumeMap STILL = Blobs.map(RigidMotion.NONE);

  @Test
  void noFieldCostsAColumnItsWeightAndALostSliceDoes() {
    Volume second = new Blobs(-4).recorded(STILL);
    second.scaleSlice(2, 14, 0.3f);
    ColumnSums sums = new ColumnSums(new Pair(new Blobs(4).recorded(STILL), second, 1, 1));
    int width = Blobs.GRID.width.cells;
    float[] weights = sums.weights();
    for (int i = 10; i < width - 10; i++) {
      assertEquals(1, weights[13 * width + i], 1e-3);
      assertEquals(0, weights[14 * width + i], 1e-2);
    }
  }
}
