package org.epiunwarp.job.series;

import static org.epiunwarp.job.series.Bench.HEAD;
import static org.epiunwarp.job.series.Bench.distance;
import static org.epiunwarp.job.series.Bench.toned;
import static org.epiunwarp.job.series.Bench.withoutSlice;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.phantom.PhantomSeries;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Realigning series of several contrasts, and series with volumes that are like no other. */
class KindsOfSeriesTest {
  private static final RigidMotion MOVED = Bench.pose(3, -1, 2, 1, 0, -2);
  private static final PhantomSeries BOLD = HEAD.fmri(9);
  private static Bench bench;

  @BeforeAll
  static void correctPair(@TempDir Path folder) {
    bench = new Bench(folder);
  }

  /** Fluid is darker than grey matter here, as under background suppression. */
  private static float[] suppressed(float[] volume) {
    return toned(volume, v -> 0.3 * v * Math.exp(-Math.pow(v / 750, 4)));
  }

  private static float[][] joined(float[][] first, float[][] second, int from) {
    return IntStream.range(0, first.length)
        .mapToObj(v -> (v < from ? first : second)[v])
        .toArray(float[][]::new);
  }

  private static void assertFollows(
      IntFunction<RigidMotion> poses, int from, int to, double limit) {
    double miss =
        IntStream.range(from, to)
            .mapToDouble(v -> bench.miss(v, poses.apply(v)))
            .average()
            .orElseThrow();
    assertTrue(miss < limit, miss + " mm");
  }

  @Test
  void aMoveAfterTheOnlyUnweightedVolumeIsFound() {
    PhantomSeries still = HEAD.diffusion(10, 1000).withMotion(0);
    float[][] moved = HEAD.diffusion(10, 1000).withMotion(0).withStart(MOVED).volumes();
    bench.quietly(
        bench.write("dwi", still.bValues(), still.directions(), joined(still.volumes(), moved, 1)),
        "--realign");
    assertFollows(v -> MOVED, 1, 11, 0.6);
  }

  @Test
  void bValuesOnNoShellPredictEachOther() {
    double[] bValues =
        IntStream.range(0, 20).mapToDouble(n -> 400 * Math.pow(1.1, 7 * n % 20)).toArray();
    PhantomSeries dwi = HEAD.diffusion(1, bValues);
    bench.quietly(
        bench.write("scattered", dwi.bValues(), dwi.directions(), dwi.volumes()), "--realign");
    double motion =
        IntStream.range(1, 22)
            .mapToDouble(v -> Math.hypot(dwi.pose(v).distance(), dwi.pose(v).degrees()))
            .average()
            .orElseThrow();
    assertFollows(dwi::pose, 1, 22, 0.45 * motion);
  }

  @Test
  void aDiffusionSeriesGetsItsEddyTermsResidualsAndContrast() {
    PhantomSeries dwi = HEAD.diffusion(20, 1000).withEddy(2);
    float[][] volumes = dwi.volumes().clone();
    Random random = new Random(1);
    volumes[5] = toned(volumes[5], v -> Math.abs(v + 60 * random.nextGaussian()));
    volumes[8] = new float[volumes[8].length];
    bench
        .apply(bench.write("noisy", dwi.bValues(), dwi.directions(), volumes), "--realign")
        .ends(0, "Warning: No head was found in volume 8");
    double[][] rows = bench.table("_eddy.tsv");
    assertArrayEquals(new double[10], Arrays.copyOf(rows[0], 10), 1e-3);
    assertTrue(Vectors.length(Arrays.copyOf(rows[3], 4)) > 1);
    assertTrue(rows[5][10] > 1.5 * rows[4][10] && Double.isNaN(rows[8][10]));
    JsonObject shell = bench.sidecar().getAsJsonArray("EpiUnwarpShells").get(0).getAsJsonObject();
    assertEquals(1000, shell.get("BValue").getAsInt());
    assertTrue(shell.get("ContrastToNoise").getAsDouble() > 0.3);
  }

  @Test
  void twoContrastsInTurnAreEachFollowed() {
    float[][] volumes = BOLD.volumes().clone();
    IntStream.of(1, 3, 5, 7).forEach(v -> volumes[v] = suppressed(volumes[v]));
    bench.quietly(bench.write("run", "TaskName: tap", volumes), "--realign");
    assertFollows(BOLD::pose, 1, 9, 0.3);
  }

  @Test
  void theWayToTheSteadyStateIsNoMotion() {
    float[][] volumes = HEAD.fmri(8).withMotion(0).volumes();
    IntStream.range(0, 3)
        .forEach(
            n -> volumes[n] = toned(volumes[n], v -> v * (1 + Math.pow(v / 800, 3) / (1 + 2 * n))));
    bench.quietly(bench.write("run", "", volumes), "--realign");
    assertFollows(v -> RigidMotion.NONE, 1, 8, 0.1);
  }

  @Test
  void noiseVolumesGetNoPose() {
    float[][] volumes = BOLD.volumes().clone();
    Random random = new Random(2);
    IntStream.of(7, 8)
        .forEach(v -> volumes[v] = toned(volumes[v], any -> Math.abs(10 * random.nextGaussian())));
    assertTrue(
        bench
            .quietly(bench.write("run", "", volumes), "--realign")
            .out()
            .contains("noise alone: volumes 7-8"));
    assertFollows(BOLD::pose, 1, 7, 0.2);
    assertTrue(Arrays.stream(bench.table("_motion.tsv")[7]).allMatch(Double::isNaN));
  }

  @Test
  void aHeadThatIsPutBackFarAwayIsFoundWithinTheRunToo() {
    RigidMotion far = Bench.pose(14, -12, 16, 0, 0, 14);
    float[][] later = HEAD.fmri(6).withMotion(0).withStart(far).volumes();
    bench
        .apply(
            bench.write(
                "run", "TaskName: rest", joined(HEAD.fmri(6).withMotion(0).volumes(), later, 3)),
            "--realign")
        .ends(0, "Warning", "just before volume 3");
    assertFollows(v -> far, 3, 6, 0.5);
  }

  @Test
  void aLabelIsPredictedFromLabelsOrNotAtAll() {
    float[][] volumes = HEAD.fmri(9).withMotion(0).volumes();
    String types = "m0scan label label control control label label control control";
    IntStream.of(1, 2, 5, 6).forEach(v -> volumes[v] = toned(volumes[v], value -> 0.97 * value));
    float[] whole = volumes[5];
    volumes[5] = withoutSlice(whole, 17);
    Path run = bench.write("sub-1_asl", "", volumes);
    bench.apply(run, "--realign").ends(0, "Warning", "no like volume");
    assertEquals("[]", bench.sidecar().get("EpiUnwarpReplacedSlices").toString());
    assertEquals(
        "[{\"Volume\":5,\"Slice\":17}]", bench.sidecar().get("EpiUnwarpLostSlices").toString());

    Path context = bench.folder.resolve("sub-1_aslcontext.tsv");
    TextFiles.write(context, "volume_type\n" + types.replace(' ', '\n'));
    bench.quietly(run, "--realign");
    assertEquals(1, slice(bench.result(5), 17) / slice(bench.result(6), 17), 0.005);
    TextFiles.write(context, "volume_type\nlabel\ncontrol\n");
    bench.apply(run, "--realign").ends(2, "aslcontext.tsv", "2 rows", "9 volumes");
  }

  private static double slice(float[] volume, int slice) {
    return Rows.total(Arrays.copyOfRange(volume, slice * Bench.AREA, (slice + 1) * Bench.AREA));
  }

  @Test
  void aSliceThatIsLostIsReplacedInEveryEcho() {
    float[][] first = BOLD.volumes().clone();
    first[4] = withoutSlice(first[4], 17);
    bench.quietly(bench.write("rest_5", "", first), "--realign");
    double early = slice(bench.result(4), 17);
    assertEquals(1, early / slice(bench.result(3), 17), 0.02);
    float[][] second =
        Stream.of(first).map(volume -> toned(volume, v -> 0.4 * v)).toArray(float[][]::new);
    assertTrue(
        bench
            .quietly(bench.write("rest_5_e2", "", second), "--realign")
            .out()
            .contains("1 slice in 1 volume"));
    assertEquals(0.4, slice(bench.result(4), 17) / early, 0.002);
  }

  @Test
  void withoutAFieldTheMotionIsUndoneAndTheSeriesCanStillBeUnwarped() {
    Path still = bench.folder.resolve("still.nii");
    float[][] volumes = {BOLD.volumes()[0], HEAD.fmri(1).withStart(MOVED).volumes()[0]};
    Path run = bench.write("run", "B0FieldSource: id", volumes);
    Invocation.of("apply", run, "--realign", "--out", bench.out, "--overwrite")
        .ends(0, "the distortion is left");
    assertFollows(v -> MOVED, 1, 2, 0.3);
    assertTrue(distance(bench.result(0), bench.result(1)) < 0.5 * distance(volumes[0], volumes[1]));
    assertTrue(bench.sidecar().has("B0FieldSource"));
    String said =
        Invocation.of("apply", bench.out, "--field", bench.field, "--out", still).ends(0).out();
    assertFalse(said.contains("Warning"), said);
  }
}
