package org.epiunwarp.job.series;

import static org.epiunwarp.job.series.Bench.HEAD;
import static org.epiunwarp.job.series.Bench.PAIR;
import static org.epiunwarp.job.series.Bench.distance;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A field against runs of another contrast that fit it, and runs that do not. */
class FieldCheckTest {
  private static final PhantomSeries BOLD = HEAD.fmri(1);
  private static final float[] RUN = BOLD.volumes()[0];
  private static Bench bench;
  private static float[] right;

  @BeforeAll
  static void correctPair(@TempDir Path folder) {
    bench = new Bench(folder);
    bench.quietly(bench.write("run", "", RUN));
    right = bench.result(0);
  }

  @Test
  void aRunThatFitsIsCorrectedAsIfUnchecked(@TempDir Path bare) throws IOException {
    for (String name : List.of(ResultFiles.REPORT, ResultFiles.DISPLACEMENT)) {
      Files.copy(bench.field.resolve(name), bare.resolve(name));
    }
    Invocation.of(
            "apply",
            bench.write("run", "", RUN),
            "--field",
            bare,
            "--out",
            bench.out,
            "--overwrite")
        .ends(0);
    assertArrayEquals(right, bench.result(0));
  }

  @ParameterizedTest
  @CsvSource({"0.015, too little", "0.021, too little", "0.043, too much", "0.06, too much"})
  void aWrongReadoutTimeIsWarnedOfWithTheOneThatFits(double stated, String words) {
    Invocation run =
        bench
            .apply(bench.write("run", "TotalReadoutTime: " + stated, RUN))
            .ends(0, "Warning", words);
    assertEquals(Bench.READOUT, seconds(run), 0.003);
  }

  private static double seconds(Invocation run) {
    return Double.parseDouble(run.out().replaceFirst("(?s).* of about (\\S+) s.*", "$1"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 30, 0, 0.0006})
  void anImpossibleTimeGivesWayToTheImages(double stated) {
    bench
        .apply(bench.write("run", "TotalReadoutTime: " + stated, RUN))
        .ends(0, "Warning", "fitted to the images");
    assertTrue(distance(right, bench.result(0)) < 0.1 * distance(right, RUN));
  }

  @Test
  void aMissingTimeIsFittedOnlyIfThePairsWillNotDo() {
    bench.quietly(bench.write("run", "TotalReadoutTime: null", RUN));
    assertArrayEquals(right, bench.result(0));
    float[] faster =
        Phantom.of(40, 48, 34)
            .withVoxelSize(4, 4, 4)
            .withReadouts(0.018, 0.018)
            .fmri(1)
            .volumes()[0];
    assertEquals(
        0.018,
        seconds(
            bench.apply(bench.write("run", "TotalReadoutTime: null", faster)).ends(0, "fitted")),
        0.0018);
  }

  /** Moved by whole voxels, the run must give the still one's result, moved alike. */
  @Test
  void theFieldFollowsAHeadThatMovedAndSoDoItsEchoesAndItsMask() {
    float[] moved = HEAD.fmri(1).withStart(Bench.pose(0, 8, 8, 0, 0, 0)).volumes()[0];
    int shift = 2 * 40 + 2 * Bench.AREA;
    Path run = bench.write("moved_e1", "", moved);
    assertTrue(bench.quietly(run).out().contains("The head had moved by 11."));
    float[] corrected = bench.result(0);
    float[] back = Arrays.copyOfRange(corrected, shift, corrected.length + shift);
    assertTrue(distance(BOLD.ideal(0), back) < 1.15 * distance(BOLD.ideal(0), right));

    bench.quietly(bench.write("moved_e2", "", Bench.toned(moved, v -> v / 2)));
    assertArrayEquals(Bench.toned(corrected, v -> v / 2), bench.result(0));
    float[] rows = new float[moved.length];
    IntStream.range(0, rows.length).forEach(i -> rows[i] = i / 40 % 48);
    Path mask = bench.write("mask", "", rows);
    bench.quietly(mask, "--labels");
    float[] expected = Bench.toned(bench.result(0), row -> row + 2);
    double unmoved =
        distance(expected, Arrays.copyOfRange(bench.result(0), shift, rows.length + shift));
    bench.quietly(mask, "--labels", "--motion-from", run);
    assertTrue(
        distance(expected, Arrays.copyOfRange(bench.result(0), shift, rows.length + shift))
            < 0.2 * unmoved);
  }

  @Test
  void aLargeTurnAndAnotherObjectAreWarnedOf() {
    float[] turned = HEAD.fmri(1).withStart(Bench.pose(0, 0, 0, 9, 0, 0)).volumes()[0];
    bench.apply(bench.write("run", "", turned)).ends(0, "Warning", "changes the field itself");
    float[] box = new float[PAIR.first.length];
    IntStream.range(0, box.length)
        .filter(i -> i % 40 / 5 % 2 == 1 && i / 40 % 48 / 6 % 2 == 1)
        .forEach(i -> box[i] = 500);
    bench.apply(bench.write("run", "", box)).ends(0, "Warning", "does not look like the scans");
  }
}
