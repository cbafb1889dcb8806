package org.epiunwarp.job.correct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesView;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealignedPairTest {
  private static final Phantom PHANTOM =
      Phantom.of(32, 40, 24).withVoxelSize(5, 5, 5).withAxis(1).withReadouts(0.02, 0.02);
  private static final Geometry GRID = Geometry.unoriented(PHANTOM.size(), PHANTOM.voxelSize());
  private static final PhantomSeries UP = PHANTOM.fmri(8).withMotion(2);

  @TempDir Path folder;

  private Path write(String stem, Geometry grid, float[][] volumes) {
    Path image = folder.resolve(stem + ".nii");
    try (SeriesWriter writer = Images.create(image, grid, volumes.length, 2)) {
      Arrays.stream(volumes).forEach(writer::write);
    }
    return image;
  }

  /** The squared distance from the still, undistorted head, over all volumes. */
  private static double error(Path image) {
    Series series = Images.open(image);
    double total = 0;
    try (Series.Reader reader = series.open()) {
      for (int volume = 0; volume < series.volumes(); volume++) {
        float[] values = reader.read(new float[GRID.voxels()]);
        float[] ideal = UP.ideal(volume);
        total +=
            IntStream.range(0, ideal.length)
                .mapToDouble(i -> Math.pow(values[i] - ideal[i], 2))
                .sum();
      }
    }
    return total;
  }

  @Test
  void bothSeriesAndTheirCombinationComeCloserToTheStillHead() throws IOException {
    Path up = write("up", GRID, UP.volumes());
    Path down = write("down", GRID, PHANTOM.fmri(8).withMotion(2).reversed().volumes());
    Path plain = folder.resolve("plain");
    Path out = folder.resolve("out");
    Invocation.of("correct", up, down, "--pe", "j", "--out", plain, "--combine-series")
        .ends(0, "--realign");
    Invocation.of("correct", up, down, "--pe", "j", "--out", out, "--combine-series", "--realign")
        .ends(0, "was realigned");
    for (String name :
        new String[] {ResultFiles.FIRST, ResultFiles.SECOND, ResultFiles.COMBINED_SERIES}) {
      double ratio = error(out.resolve(name)) / error(plain.resolve(name));
      assertTrue(ratio < 0.6, name + ": " + ratio);
    }
    for (int scan = 0; scan < 2; scan++) {
      assertEquals(
          1 + UP.volumes().length,
          Files.readAllLines(out.resolve(ResultFiles.motionTable(scan))).size());
      assertTrue(Files.exists(out.resolve(ResultFiles.motionPage(scan))));
    }
    Invocation.of("correct", up, down, "--pe", "j", "--out", out, "--overwrite").ends(0);
    assertFalse(Files.exists(out.resolve(ResultFiles.motionTable(0))));
  }

  @Test
  void aLostSliceIsFoundOnItsScansOwnGrid() throws IOException {
    Affine centred = Affine.scaling(5, 5, 5).after(Geometry.fromMiddle(PHANTOM.size()));
    Geometry higher =
        Geometry.of(
            PHANTOM.size(), Affine.rigid(new double[3], new double[] {0, 0, 2.5}).after(centred));
    Path up =
        write("up", Geometry.of(PHANTOM.size(), centred), PHANTOM.fmri(8).withMotion(0).volumes());
    float[][] volumes =
        PHANTOM
            .fmri(8)
            .withMotion(0)
            .withStart(RigidMotion.ofDegrees(new double[3], new double[] {0, 0, -2.5}))
            .reversed()
            .volumes();
    Path out = folder.resolve("out");
    Invocation.of(
            "correct",
            up,
            write("whole", higher, volumes),
            "--pe",
            "j",
            "--realign",
            "--out",
            out,
            "--second-volumes",
            "0")
        .ends(0);
    double[] whole = sliceSums(out.resolve(ResultFiles.SECOND), 5);

    int area = 32 * 40;
    IntStream.range(12 * area, 13 * area).forEach(i -> volumes[5][i] *= 0.3f);
    Invocation.of(
            "correct",
            up,
            write("spoilt", higher, volumes),
            "--pe",
            "j",
            "--realign",
            "--out",
            out,
            "--second-volumes",
            "0",
            "--overwrite")
        .ends(0);
    assertEquals(
        "[{\"Volume\":5,\"Slice\":12}]",
        Sidecars.beside(out.resolve(ResultFiles.SECOND))
            .toJson()
            .get("EpiUnwarpReplacedSlices")
            .toString());
    double[] mended = sliceSums(out.resolve(ResultFiles.SECOND), 5);

    IntStream.range(9, 17).forEach(z -> assertEquals(1, mended[z] / whole[z], 0.01, "slice " + z));
  }

  private static double[] sliceSums(Path image, int volume) {
    float[] values =
        SeriesView.select(Images.open(image), BitSet.valueOf(new long[] {1L << volume}))
            .firstVolume();
    double[] sums = new double[GRID.size(2)];
    IntStream.range(0, values.length)
        .forEach(i -> sums[i / (values.length / sums.length)] += values[i]);
    return sums;
  }
}
