package org.epiunwarp.scan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReorientationTest {
  private static final int[] SIZE = {3, 4, 5};
  private static final Affine OBLIQUE = RandomScans.oblique(new Random(5));
  private static final Geometry TARGET = Geometry.of(SIZE, OBLIQUE);

  /** A scan of one linear function of position, whichever way it is stored. */
  private static float[] scan(Geometry geometry) {
    float[] values = new float[geometry.voxels()];
    for (int i = 0; i < values.length; i++) {
      int row = i / geometry.size(0);
      double[] mm =
          geometry
              .affine()
              .apply(i % geometry.size(0), row % geometry.size(1), row / geometry.size(1));
      values[i] = (float) (mm[0] + 3 * mm[1] + 7 * mm[2]);
    }
    return values;
  }

  @ParameterizedTest
  @ValueSource(strings = {"012", "021", "102", "120", "201", "210"})
  void undoesEveryOrderAndDirection(String order) {
    for (int flips = 0; flips < 8; flips++) {
      double[] toTarget = new double[12];
      int[] size = new int[3];
      for (int stored = 0; stored < 3; stored++) {
        int axis = order.charAt(stored) - '0';
        boolean flipped = (flips >> stored & 1) == 1;
        size[stored] = SIZE[axis];
        toTarget[4 * axis + stored] = flipped ? -1 : 1;
        toTarget[4 * axis + 3] = flipped ? SIZE[axis] - 1 : 1e-4;
      }
      Geometry source = Geometry.of(size, OBLIQUE.after(new Affine(toTarget)));
      Reorientation match = Reorientation.find(source, TARGET);
      assertArrayEquals(scan(TARGET), match.apply(scan(source), new float[60]), 0.01f);
      assertEquals(order.equals("012") && flips == 0, match.isIdentity());
      PhaseEncoding encoding = match.apply(new PhaseEncoding(0, 1));
      assertEquals(order.charAt(0) - '0', encoding.axis);
      assertEquals(flips % 2 == 1 ? -1 : 1, encoding.polarity);
      assertEquals(encoding.polarity, match.apply(new double[] {1, 0, 0})[encoding.axis]);
    }
  }

  @Test
  void findsNoMatchForAnotherSizeSpacingPlaceOrTilt() {
    assertNull(Reorientation.find(Geometry.of(new int[] {3, 4, 6}, OBLIQUE), TARGET));
    for (Affine change :
        List.of(
            Affine.scaling(1, 1, 1.2),
            Affine.rigid(new double[3], new double[] {0, 0.5, 0}),
            Affine.rigid(new double[] {0, 0, 45}, new double[3]))) {
      assertNull(Reorientation.find(Geometry.of(SIZE, OBLIQUE.after(change)), TARGET));
    }
  }

  @Test
  void anImageWithoutOrientationMatchesBySizeAndSpacing() {
    assertTrue(
        Reorientation.find(Geometry.unoriented(SIZE, TARGET.spacing()), TARGET).isIdentity());
    assertNull(Reorientation.find(Geometry.unoriented(SIZE, new double[] {9, 9, 9}), TARGET));
  }
}
