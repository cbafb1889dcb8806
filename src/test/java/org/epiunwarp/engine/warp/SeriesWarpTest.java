package org.epiunwarp.engine.warp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Volume;
import org.junit.jupiter.api.Test;

/** Scans of a known head under a known map come back as that head. */
class SeriesWarpTest {
  private static final Blobs BLOBS = new Blobs(4);
  private static final RigidMotion POSE = Blobs.pose(3, -4, 5, 1.3, -2.1, 0.9);

  @Test
  void undoesAPoseAnEddyFieldAndTheDistortionTogether() {
    VolumeMap map = Blobs.map(POSE, 0.7, 0.8, -0.6, 0.5, 0.2, -0.2, 0.1, 0.3, -0.1, 0.2);
    assertIsTheHead(SeriesWarp.undo(BLOBS.recorded(map), BLOBS.distortion(RigidMotion.NONE), map));
  }

  /** But for the spline's filter, which is cut off where it has fallen to a thousandth. */
  @Test
  void withNoMotionItIsThePlainCorrection() {
    VolumeMap still = Blobs.map(RigidMotion.NONE);
    Volume scan = BLOBS.recorded(still);
    Distortion distortion = BLOBS.distortion(RigidMotion.NONE);
    Dense.assertClose(
        Dense.vector(ColumnWarp.unwarp(scan, distortion.field, 1)),
        Dense.vector(SeriesWarp.undo(scan, distortion, still)),
        2e-3);
  }

  @Test
  void aConstantInTheValuesIsNeitherMovedNorScaled() {
    VolumeMap map = Blobs.map(POSE);
    Distortion raised = BLOBS.distortion(RigidMotion.NONE).above(-500);
    assertIsTheHead(SeriesWarp.undo(BLOBS.recorded(map).plus(-500), raised, map).plus(500));
  }

  @Test
  void aMotionWarpGivesTheScanOfTheUnmovedHead() {
    Volume aligned =
        MotionWarp.of(BLOBS.recorded(Blobs.map(POSE)), POSE, BLOBS.distortion(POSE).field, 1);
    Dense.assertClose(
        Dense.vector(BLOBS.recorded(Blobs.map(RigidMotion.NONE))), Dense.vector(aligned), 0.003);
  }

  @Test
  void whatAShiftTakesOutOfViewIsMarked() {
    Grid grid = Blobs.GRID;
    float[] seen =
        MotionWarp.inView(grid, Blobs.pose(0, 0, 0, 9, 2 * grid.width.spacing, 0)).planes[0];
    assertArrayEquals(
        new float[] {1, 1, 0, 0, 1},
        Arrays.copyOfRange(seen, grid.width.cells - 4, grid.width.cells + 1),
        1e-5f);
  }

  private static void assertIsTheHead(Volume image) {
    Dense.assertClose(Dense.vector(BLOBS.head()), Dense.vector(image), 0.003);
  }
}
