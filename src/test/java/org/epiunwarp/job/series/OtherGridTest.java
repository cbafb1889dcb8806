package org.epiunwarp.job.series;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.Refusals;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A field and a series on different grids, judged by the phantom's undistorted object. */
class OtherGridTest {
  private static final Phantom SERIES =
      Phantom.of(40, 48, 32)
          .withVoxelSize(3, 3, 3)
          .withSnr(Double.POSITIVE_INFINITY)
          .withReadouts(0.03, 0.03);
  private static final Affine TO_SCANNER =
      Affine.rigid(new double[] {10, 20, -5}, new double[] {4, -30, 12});
  private static final Geometry GRID =
      centred(SERIES.size(), TO_SCANNER.after(Affine.scaling(3, 3, 3)));

  /** Finer, wider, mirrored, and tilted by 15 degrees against the series. */
  private static final Geometry FIELD_GRID =
      centred(
          new int[] {72, 80, 64},
          TO_SCANNER
              .after(Affine.rigid(new double[] {12, 0, 9}, new double[] {5, -4, 6}))
              .after(Affine.scaling(-2.2, 2.2, 2.2)));

  private static Geometry centred(int[] size, Affine affine) {
    return Geometry.of(size, affine.after(Geometry.fromMiddle(size)));
  }

  /** The true field as a pair would hold it that is encoded along j- in 0.05 s. */
  private static Field pair(SimulatedPair scans, Geometry grid, RigidMotion motion) {
    float[] hertz = Regridding.between(GRID, grid).extend(scans.fieldHz);
    Acquisition acquisition =
        new Acquisition(
                List.of(new PhaseEncoding(1, -1), new PhaseEncoding(1, 1)), false, 0.05, 0.05)
            .with(List.of(RigidMotion.NONE, motion), new double[2]);
    return new Field("pair", grid, PairFiles.times(-0.05, hertz), acquisition, () -> null);
  }

  private static Field inHz(Geometry grid, float[] hertz) {
    return new Field("map", grid, hertz, null, () -> null);
  }

  private static float[] corrected(Field field, float[] volume, Overrides said) {
    return SeriesCorrection.of(
            new Findings(field, new Remarks()),
            Scan.of(Series.of("series", GRID, volume)).with(said))
        .apply(0, volume);
  }

  private static double error(float[] image, SimulatedPair truth) {
    return Math.sqrt(
        IntStream.range(0, image.length)
            .mapToDouble(i -> truth.mask[i] * Math.pow(image[i] - truth.object[i], 2))
            .sum());
  }

  @Test
  void regriddingKeepsEachPointsPlaceInTheScanner() {
    float[] values = Regridding.between(FIELD_GRID, GRID).extend(ramp(FIELD_GRID));
    float[] expected = ramp(GRID);
    int middle = 16 * 40 * 48;
    assertArrayEquals(
        Arrays.copyOfRange(expected, middle + 400, middle + 1500),
        Arrays.copyOfRange(values, middle + 400, middle + 1500),
        1e-3f);
  }

  private static float[] ramp(Geometry grid) {
    float[] values = new float[grid.voxels()];
    for (int i = 0; i < values.length; i++) {
      int row = i / grid.size(0);
      double[] mm = grid.affine().apply(i % grid.size(0), row % grid.size(1), row / grid.size(1));
      values[i] = (float) (mm[0] - 2 * mm[1] + 3 * mm[2]);
    }
    return values;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void anObliqueSeriesIsCorrectedAlongItsOwnAxisAndReadout(int axis) {
    SimulatedPair scans = SERIES.withAxis(axis).scan();
    Field field = pair(scans, FIELD_GRID, RigidMotion.NONE);
    for (boolean reversed : new boolean[] {false, true}) {
      float[] raw = reversed ? scans.second : scans.first;
      Overrides said =
          Overrides.NONE.direction("ijk".charAt(axis) + (reversed ? "-" : "")).readout(0.03);
      double error = error(corrected(field, raw, said), scans);
      double onOwnGrid = error(corrected(inHz(GRID, scans.fieldHz), raw, said), scans);
      assertTrue(error < 0.5 * error(raw, scans), error + " of " + error(raw, scans));
      assertTrue(error < 1.2 * onOwnGrid, error + " against " + onOwnGrid);
    }
  }

  @Test
  void motionIsCarriedToTheSeriesFrame() {
    SimulatedPair scans = SERIES.withSecondRotation(0, 0, 4).withSecondShift(2, 0, -1).scan();
    // The field's grid is mirrored in x, and its middle lies 12 mm along the series' y.
    Geometry grid =
        centred(
            FIELD_GRID.size(),
            TO_SCANNER.after(new Affine(-2.2, 0, 0, 0, 0, 2.2, 0, 12, 0, 0, 2.2, 0)));
    double angle = Math.toRadians(4);
    RigidMotion motion =
        RigidMotion.ofDegrees(
            new double[] {0, 0, -4},
            new double[] {12 * Math.sin(angle) - 2, 12 * Math.cos(angle) - 12, -1});
    RigidMotion own = RigidMotion.ofDegrees(new double[] {0, 0, 4}, new double[] {2, 0, -1});
    Overrides said = Overrides.NONE.role(1).direction("j-").readout(0.03);
    double error = error(corrected(pair(scans, grid, motion), scans.second, said), scans);
    assertTrue(error < 1.1 * error(corrected(pair(scans, GRID, own), scans.second, said), scans));
    assertTrue(
        error
            < 0.5
                * error(corrected(pair(scans, grid, RigidMotion.NONE), scans.second, said), scans));
  }

  @Test
  void withoutAReadoutTheDisplacementIsKeptInMillimetres() {
    SimulatedPair scans = SERIES.scan();
    Field field = pair(scans, FIELD_GRID, RigidMotion.NONE);
    assertArrayEquals(
        corrected(field, scans.first, Overrides.NONE.direction("j").readout(0.05 * 2.2 / 3)),
        corrected(field, scans.first, Overrides.NONE.role(1)),
        0.1f);
  }

  @Test
  void aFieldFromElsewhereOrNowhereIsRefused() {
    float[] zeros = new float[8 * 8 * 8];
    int[] size = {8, 8, 8};
    Geometry far = Geometry.of(size, Affine.rigid(new double[3], new double[] {900, 0, 0}));
    Geometry nowhere = Geometry.unoriented(size, new double[] {2, 2, 2});
    float[] volume = new float[GRID.voxels()];
    Refusals.assertRefused(
        () -> corrected(inHz(far, zeros), volume, Overrides.NONE), "wholly outside");
    Refusals.assertRefused(
        () -> corrected(inHz(nowhere, zeros), volume, Overrides.NONE), "where it lies");
  }

  @Test
  void aSliceMoreInTheMapChangesNothing() {
    SimulatedPair scans = SERIES.scan();
    Geometry taller = Geometry.of(new int[] {40, 48, 33}, GRID.affine());
    Overrides said = Overrides.NONE.direction("j").readout(0.03);
    float[] expected = corrected(inHz(GRID, scans.fieldHz), scans.first, said);
    float[] difference =
        corrected(inHz(taller, Arrays.copyOf(scans.fieldHz, taller.voxels())), scans.first, said);
    Rows.add(difference, -1, expected);
    assertEquals(
        0, Math.sqrt(Rows.dot(difference, difference) / Rows.dot(expected, expected)), 0.002);
  }
}
