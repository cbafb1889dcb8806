package org.epiunwarp.job.correct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealignedPairTest {
  private static final Phantom PHANTOM =
      Phantom.of(32, 40, 24).withVoxelSize(5, 5, 5).withAxis(1).withReadouts(0.02, 0.02);
  private static final Geometry GRID = Geometry.unoriented(PHANTOM.size(), PHANTOM.voxelSize());
  private static final PhantomSeries UP = PHANTOM.fmri(8).withMotion(2);

  @TempDir Path folder;

  private Path write(String stem, PhantomSeries series) throws IOException {
    Path image = folder.resolve(stem + ".nii");
    float[][] volumes = series.volumes();
    try (SeriesWriter writer = Images.create(image, GRID, volumes.length, 2)) {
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
    Path up = write("up", UP);
    Path down = write("down", PHANTOM.fmri(8).withMotion(2).reversed());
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
}
