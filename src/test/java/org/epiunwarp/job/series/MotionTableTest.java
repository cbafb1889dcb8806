package org.epiunwarp.job.series;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MotionTableTest {
  private static final int[] SIZE = {10, 12, 8};

  private static String written(Path folder, Affine affine, double[] shift, double[] turn)
      throws IOException {
    RigidMotion moved = RigidMotion.ofDegrees(turn, shift);
    new MotionTable(
            List.of(RigidMotion.NONE, moved, moved), new BitSet(), Geometry.of(SIZE, affine))
        .write(folder.resolve("motion.tsv"));
    return Files.readString(folder.resolve("motion.tsv"));
  }

  /** The head goes 1 mm right and 2 mm up, and turns 1.8 degrees to its left. */
  @Test
  void oneMovementReadsTheSameInEveryOrderOfStorage(@TempDir Path folder) throws IOException {
    String expected =
        """
        trans_x\ttrans_y\ttrans_z\trot_x\trot_y\trot_z\tframewise_displacement
        0.000000\t0.000000\t0.000000\t0.000000\t0.000000\t0.000000\tn/a
        1.000000\t0.000000\t2.000000\t0.000000\t0.000000\t0.031416\t4.570796
        1.000000\t0.000000\t2.000000\t0.000000\t0.000000\t0.031416\t0.000000
        """;
    Affine plain = new Affine(2, 0, 0, -90, 0, 2, 0, 40, 0, 0, 3, 7);
    assertEquals(
        expected, written(folder, plain, new double[] {1, 0, 2}, new double[] {0, 0, 1.8}));
    Affine mirrored = Affine.scaling(-2, 2, 3);
    assertEquals(
        expected, written(folder, mirrored, new double[] {-1, 0, 2}, new double[] {0, 0, -1.8}));
    Affine sagittal = new Affine(0, 0, 3, 0, 2, 0, 0, 0, 0, 2, 0, 0);
    assertEquals(
        expected, written(folder, sagittal, new double[] {0, 2, 1}, new double[] {0, 1.8, 0}));
  }

  @Test
  void whereTheHeadLayForThePairDoesNotCount() {
    RigidMotion start = RigidMotion.ofDegrees(new double[] {0, 4, 2}, new double[] {3, 1, 0});
    MotionTable table =
        new MotionTable(
            List.of(start, start), new BitSet(), Geometry.of(SIZE, Affine.scaling(2, 2, 2)));
    assertEquals(0, table.displacement().getMax(), 1e-9);
  }

  @Test
  void aVolumeThatWasNotPlacedIsPassedOver() {
    RigidMotion moved = RigidMotion.ofDegrees(new double[3], new double[] {2, 0, 0});
    MotionTable table =
        new MotionTable(
            List.of(moved, RigidMotion.NONE, RigidMotion.NONE, moved),
            BitSet.valueOf(new long[] {0b0101}),
            Geometry.of(SIZE, Affine.scaling(2, 2, 2)));
    assertArrayEquals(new double[] {Double.NaN, 0, Double.NaN, 2}, table.column(0), 1e-9);
    assertArrayEquals(new double[] {Double.NaN, Double.NaN, Double.NaN, 2}, table.column(6), 1e-9);
  }
}
