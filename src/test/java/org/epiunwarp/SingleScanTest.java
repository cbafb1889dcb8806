package org.epiunwarp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.Callable;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.parallel.Parallelization;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.job.MapFiles;
import org.epiunwarp.job.StructuralFiles;
import org.epiunwarp.scan.Geometry;
import org.junit.jupiter.api.Test;

class SingleScanTest {
  private static Img<FloatType> image(float[] values, Geometry grid) {
    return ArrayImgs.floats(values, grid.size(0), grid.size(1), grid.size(2));
  }

  private static double[] affine(Geometry grid, double shift) {
    double mm = grid.spacing()[0];
    return new double[] {mm, 0, 0, shift, 0, mm, 0, 0, 0, 0, mm, 0};
  }

  private static float[] displacement(SingleScan.Result result) {
    return result.displacement().update(null).getCurrentStorageArray();
  }

  @Test
  void aStructuralScanGivesTheSameBitsOnAnyNumberOfThreads() {
    Geometry grid = StructuralFiles.COARSE.geometry;
    Geometry fine = StructuralFiles.FINE.geometry;
    Callable<SingleScan.Result> work =
        () ->
            SingleScan.of(image(StructuralFiles.TRUTH.first, grid), affine(grid, 0), 1)
                .byStructural(image(StructuralFiles.T1, fine), affine(fine, 0));
    SingleScan.Result result = Parallelization.runWithNumThreads(3, work);
    assertTrue(StructuralFiles.left(displacement(result), 1) < 0.4);
    assertEquals(List.of(), result.warnings());
    assertTrue(result.notes().get(0).contains("not measured"));
    assertArrayEquals(displacement(result), displacement(Parallelization.runSingleThreaded(work)));
  }

  private static SingleScan.Result byMap(double shift, double readout) {
    Geometry grid = MapFiles.GRID;
    return SingleScan.of(image(MapFiles.TRUTH.first, grid), affine(grid, 0), 1)
        .byMap(
            image(MapFiles.phase(MapFiles.GAP, 0, turns -> 2 * Math.PI * turns), grid),
            image(MapFiles.magnitude(), grid),
            affine(grid, shift),
            MapFiles.GAP,
            readout);
  }

  @Test
  void aMapFollowsTheHeadAndAWrongSignIsWarnedOf() {
    SingleScan.Result result = byMap(8, MapFiles.READOUT);
    assertEquals(List.of(), result.warnings());
    assertEquals(
        0,
        MapFiles.distance(
            displacement(result),
            MapFiles.image(i -> MapFiles.READOUT * MapFiles.TRUTH.fieldHz[i])),
        0.03);
    assertTrue(byMap(0, -MapFiles.READOUT).warnings().get(0).contains("its sign"));
    assertThrows(InputException.class, () -> byMap(0, 30));
  }
}
