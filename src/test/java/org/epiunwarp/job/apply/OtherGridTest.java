package org.epiunwarp.job.apply;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.HeadMotion;
import org.epiunwarp.Refusals;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.correct.FieldRecord;
import org.epiunwarp.job.pair.Acquisition;
import org.epiunwarp.job.series.RawSeries;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
  private static KnownField pair(SimulatedPair scans, Geometry grid, HeadMotion motion) {
    float[] hertz = new Regridded(scans.fieldHz, GRID, grid).values;
    FieldRecord record =
        new FieldRecord(new Acquisition(new PhaseEncoding(1, -1), 0.05, 0.05), -1, motion);
    return KnownField.ofPair("pair", grid, PairFiles.times(-0.05, hertz), record);
  }

  private static float[] corrected(
      KnownField field, float[] volume, SeriesFacts facts, Path folder) {
    Images.write(folder.resolve("series.nii"), GRID, volume);
    List<float[]> written = new ArrayList<>();
    SeriesWriter writer =
        new SeriesWriter() {
          @Override
          public void write(float[] corrected) {
            written.add(corrected.clone());
          }

          @Override
          public void close() {}
        };
    field
        .correction(RawSeries.open(folder.resolve("series.nii"), Sidecar.EMPTY), facts)
        .write(writer, (fraction, stage) -> {});
    return written.get(0);
  }

  private static double error(float[] image, SimulatedPair truth) {
    return Math.sqrt(
        IntStream.range(0, image.length)
            .mapToDouble(i -> truth.mask[i] * Math.pow(image[i] - truth.object[i], 2))
            .sum());
  }

  @Test
  void regriddingKeepsEachPointsPlaceInTheScanner() {
    float[] values = new Regridded(ramp(FIELD_GRID), FIELD_GRID, GRID).values;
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
  void anObliqueSeriesIsCorrectedAlongItsOwnAxisAndReadout(int axis, @TempDir Path folder) {
    SimulatedPair scans = SERIES.withAxis(axis).scan();
    KnownField field = pair(scans, FIELD_GRID, HeadMotion.NONE);
    for (boolean reversed : new boolean[] {false, true}) {
      float[] raw = reversed ? scans.second : scans.first;
      SeriesFacts facts =
          new SeriesFacts().phaseEncoding("ijk".charAt(axis) + (reversed ? "-" : "")).readout(0.03);
      double error = error(corrected(field, raw, facts, folder), scans);
      double onOwnGrid =
          error(
              corrected(KnownField.inHz("truth", GRID, scans.fieldHz), raw, facts, folder), scans);
      assertTrue(error < 0.5 * error(raw, scans), error + " of " + error(raw, scans));
      assertTrue(error < 1.2 * onOwnGrid, error + " against " + onOwnGrid);
    }
  }

  @Test
  void motionIsCarriedToTheSeriesFrame(@TempDir Path folder) {
    SimulatedPair scans = SERIES.withSecondRotation(0, 0, 4).withSecondShift(2, 0, -1).scan();
    // The field's grid is mirrored in x, and its middle lies 12 mm along the series' y.
    Geometry grid =
        centred(
            FIELD_GRID.size(),
            TO_SCANNER.after(new Affine(-2.2, 0, 0, 0, 0, 2.2, 0, 12, 0, 0, 2.2, 0)));
    double angle = Math.toRadians(4);
    HeadMotion motion =
        HeadMotion.of(
            new double[] {12 * Math.sin(angle) - 2, 12 * Math.cos(angle) - 12, -1},
            new double[] {0, 0, -4});
    HeadMotion own = HeadMotion.of(new double[] {2, 0, -1}, new double[] {0, 0, 4});
    SeriesFacts facts = new SeriesFacts().as(Role.SECOND).phaseEncoding("j-").readout(0.03);
    double error = error(corrected(pair(scans, grid, motion), scans.second, facts, folder), scans);
    assertTrue(
        error < 1.1 * error(corrected(pair(scans, GRID, own), scans.second, facts, folder), scans));
    assertTrue(
        error
            < 0.5
                * error(
                    corrected(pair(scans, grid, HeadMotion.NONE), scans.second, facts, folder),
                    scans));
  }

  @Test
  void withoutAReadoutTheDisplacementIsKeptInMillimetres(@TempDir Path folder) {
    SimulatedPair scans = SERIES.scan();
    KnownField field = pair(scans, FIELD_GRID, HeadMotion.NONE);
    assertArrayEquals(
        corrected(
            field,
            scans.first,
            new SeriesFacts().phaseEncoding("j").readout(0.05 * 2.2 / 3),
            folder),
        corrected(field, scans.first, new SeriesFacts().as(Role.SECOND), folder),
        0.1f);
  }

  @Test
  void aFieldFromElsewhereOrNowhereIsRefused(@TempDir Path folder) {
    float[] zeros = new float[8 * 8 * 8];
    int[] size = {8, 8, 8};
    Geometry far = Geometry.of(size, Affine.rigid(new double[3], new double[] {900, 0, 0}));
    Geometry nowhere = Geometry.unoriented(size, new double[] {2, 2, 2});
    float[] volume = new float[GRID.voxels()];
    Refusals.assertRefused(
        () -> corrected(KnownField.inHz("map", far, zeros), volume, new SeriesFacts(), folder),
        "wholly outside");
    Refusals.assertRefused(
        () -> corrected(KnownField.inHz("map", nowhere, zeros), volume, new SeriesFacts(), folder),
        "where it lies");
  }
}
