package org.epiunwarp.job.series;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.apply.ApplyJob;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code apply --realign}, from files to files, with the phantom's true field. */
class RealignTest {
  private static final double READOUT = 0.02;
  private static final Phantom HEAD =
      Phantom.of(36, 44, 30).withVoxelSize(4, 4, 4).withSnr(60).withReadouts(READOUT, READOUT);
  private static final Geometry GRID = grid(4);
  private static final float[] HERTZ = HEAD.scan().fieldHz;
  private static final PhantomSeries DWI = HEAD.diffusion(16, 1000).withLostSlices(3);
  private static final PhantomSeries BOLD = HEAD.fmri(8);

  @TempDir Path folder;
  private Path out;

  private static Geometry grid(double step) {
    Affine tilt = Affine.rigid(new double[] {8, -5, 12}, new double[] {-70, -80, -60});
    return Geometry.of(HEAD.size(), tilt.after(Affine.scaling(step, 4, 4)));
  }

  @BeforeEach
  void writeField() {
    out = folder.resolve("out.nii");
    Images.write(folder.resolve("hz.nii"), GRID, HERTZ);
  }

  private Path write(String stem, Geometry grid, float[]... volumes) throws IOException {
    try (SeriesWriter writer =
        Images.create(folder.resolve(stem + ".nii"), grid, volumes.length, 2)) {
      Arrays.stream(volumes).forEach(writer::write);
    }
    Files.writeString(
        folder.resolve(stem + ".json"),
        "{\"PhaseEncodingDirection\": \"j\", \"TotalReadoutTime\": " + READOUT + "}");
    return folder.resolve(stem + ".nii");
  }

  /** In columns. FSL counts x backwards where the determinant is positive. */
  private void table(String stem, Geometry grid, double[] values, double[][] vectors)
      throws IOException {
    double x = -Math.signum(grid.affine().determinant());
    Files.write(
        folder.resolve(stem + ".bval"), Arrays.stream(values).mapToObj(String::valueOf).toList());
    Files.write(
        folder.resolve(stem + ".bvec"),
        Arrays.stream(vectors).map(g -> x * g[0] + " " + g[1] + " " + g[2]).toList());
  }

  private Invocation realign(Path series, Object... flags) {
    return Invocation.of(
        Stream.concat(
                Stream.of(
                    "apply",
                    series,
                    "--field",
                    folder.resolve("hz.nii"),
                    "--out",
                    out,
                    "--overwrite",
                    "--realign"),
                Stream.of(flags))
            .toArray());
  }

  private float[][] result() {
    Series series = Images.open(out);
    try (Series.Reader reader = series.open()) {
      return Stream.generate(() -> reader.read(new float[GRID.voxels()]))
          .limit(series.volumes())
          .toArray(float[][]::new);
    }
  }

  private String text(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  /** The head turns by 8 degrees early in the series, so that unturned gradients would show. */
  @ParameterizedTest
  @ValueSource(doubles = {4, -4})
  void aTensorFittedWithTheNewTablePointsAlongTheFibres(double step) throws IOException {
    Geometry grid = grid(step);
    PhantomSeries still = HEAD.diffusion(16, 1000).withMotion(0);
    PhantomSeries turned =
        HEAD.diffusion(16, 1000)
            .withMotion(0.3)
            .withStart(RigidMotion.ofDegrees(new double[] {3, -4, 6}, new double[3]));
    float[][] volumes = turned.volumes().clone();
    // The first b = 0 volume and a few gradients are taken before the turn.
    System.arraycopy(still.volumes(), 0, volumes, 0, 6);
    Images.write(folder.resolve("hz.nii"), grid, HERTZ);
    table("dwi", grid, still.bValues(), still.directions());
    realign(write("dwi", grid, volumes)).ends(0);
    double x = -Math.signum(grid.affine().determinant());
    List<double[]> rows =
        text("out.bvec")
            .lines()
            .map(row -> Stream.of(row.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    double[][] written = new double[volumes.length][];
    Arrays.setAll(written, v -> new double[] {x * rows.get(0)[v], rows.get(1)[v], rows.get(2)[v]});
    double right = Tensors.missInDegrees(result(), still, written);
    double unturned = Tensors.missInDegrees(result(), still, still.directions());
    assertTrue(right < 2.5 && right < 0.6 * unturned, right + " against " + unturned);
  }

  @Test
  void lostSlicesAreListedAndReplacedUnlessKept() throws IOException {
    table("dwi", GRID, DWI.bValues(), DWI.directions());
    Path dwi = write("dwi", GRID, DWI.volumes());
    realign(dwi).ends(0, "3 slices", "--keep-slices", "out_motion.html");
    float[][] replaced = result();
    JsonArray listed = Sidecars.beside(out).toJson().getAsJsonArray("EpiUnwarpReplacedSlices");
    assertEquals(3, listed.size());
    realign(dwi, "--keep-slices").ends(0);
    assertEquals(listed, Sidecars.beside(out).toJson().get("EpiUnwarpLostSlices"));
    assertTrue(text("out_motion.html").contains("left as they are"));
    float[][] kept = result();
    listed.forEach(
        entry -> {
          int volume = entry.getAsJsonObject().get("Volume").getAsInt();
          int slice = entry.getAsJsonObject().get("Slice").getAsInt();
          assertTrue(Arrays.stream(DWI.lostSlices(volume)).anyMatch(lost -> lost == slice));
          assertTrue(Rows.total(replaced[volume]) > 1.015 * Rows.total(kept[volume]));
        });
  }

  @Test
  void anUntidyTableGivesTheCleanResult() throws IOException {
    table("dwi", GRID, DWI.bValues(), DWI.directions());
    realign(write("dwi", GRID, DWI.volumes())).ends(0);
    float[][] clean = result();
    int count = clean.length;
    float[][] volumes = Arrays.copyOf(DWI.volumes(), count + 1);
    volumes[count] = new float[GRID.voxels()];
    IntStream.rangeClosed(1, 10).forEach(v -> Rows.add(volumes[count], 0.1f, volumes[v]));
    double[] values = Arrays.copyOf(DWI.bValues(), count + 1);
    double[][] vectors = new double[count + 1][3];
    for (int v = 0; v < count; v++) {
      double length = 0.5 + 0.1 * v;
      vectors[v] = Arrays.stream(DWI.directions()[v]).map(part -> length * part).toArray();
    }
    values[0] = 5;
    Arrays.fill(vectors[0], Double.NaN);
    values[11] = 1000;
    values[count] = 1000;
    table("dwi", GRID, values, vectors);
    realign(write("dwi", GRID, volumes))
        .ends(0, "unweighted image: volume 11", "the fit: volume " + count);
    float[][] untidy = result();
    IntStream.range(0, count).forEach(v -> assertArrayEquals(clean[v], untidy[v], 3f));
    assertEquals("0", text("out.bval").split(" ")[11]);
  }

  @Test
  void theMotionTableFollowsTheHead() throws IOException {
    String said = realign(write("bold", GRID, BOLD.volumes())).ends(0).out();
    assertFalse(said.contains("Warning"), said);
    MotionTable truth =
        new MotionTable(IntStream.range(0, 8).mapToObj(BOLD::pose).toList(), new BitSet(), GRID);
    List<String> rows = text("out_motion.tsv").lines().skip(1).toList();
    assertEquals(8, rows.size());
    for (int column = 0; column < 6; column++) {
      for (int v = 0; v < 8; v++) {
        assertEquals(
            truth.column(column)[v],
            Double.parseDouble(rows.get(v).split("\t")[column]),
            column < 3 ? 0.15 : Math.toRadians(0.25));
      }
    }
    Invocation.of(
            "apply",
            folder.resolve("bold.nii"),
            "--field",
            folder.resolve("hz.nii"),
            "--out",
            out,
            "--overwrite")
        .ends(0, "--realign");
    assertFalse(Files.exists(folder.resolve("out_motion.tsv")));
  }

  @Test
  void echoesAndPhaseShareTheFirstEchosMotion() throws IOException {
    realign(write("sub-1_echo-1_part-mag_bold", GRID, BOLD.volumes())).ends(0);
    String motion = text("out_motion.tsv");
    float[][] still = HEAD.fmri(8).withMotion(0).volumes();
    realign(write("sub-1_echo-2_part-mag_bold", GRID, still)).ends(0, "echo-1");
    assertEquals(motion, text("out_motion.tsv"));
    Path phase = write("other_part-phase", GRID, still);
    realign(phase).ends(2, "a phase image", "--motion-from");
    realign(phase, "--motion-from", write("short", GRID, still[0])).ends(2, "number of volumes");
    realign(phase, "--motion-from", folder.resolve("sub-1_echo-1_part-mag_bold.nii"))
        .ends(0, "as angles");
    assertEquals(motion, text("out_motion.tsv"));
  }

  @Test
  void aDiffusionSeriesWithoutATableIsOnlyUnwarped() throws IOException {
    realign(write("dwi", GRID, DWI.volumes())).ends(0, "Warning", "not realigned", ".bval");
    assertFalse(Files.exists(folder.resolve("out_motion.tsv")));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aVeryShortSeriesGoesThrough(int count) throws IOException {
    realign(write("bold", GRID, Arrays.copyOf(BOLD.volumes(), count))).ends(0);
    assertEquals(count + 1, text("out_motion.tsv").lines().count());
    table("dwi", GRID, Arrays.copyOf(DWI.bValues(), count), Arrays.copyOf(DWI.directions(), count));
    realign(write("dwi", GRID, Arrays.copyOf(DWI.volumes(), count))).ends(0);
    assertEquals(count + 1, text("out_motion.tsv").lines().count());
  }

  @Test
  void optionsThatDoNotGoTogetherAreRefused() throws IOException {
    Path bold = write("bold", GRID, BOLD.volumes());
    realign(bold, "--labels").ends(2, "a mask or labels");
    Invocation.of("apply", bold, "--field", folder.resolve("hz.nii"), "--out", out, "--keep-slices")
        .ends(2, "add --realign");
    Invocation.of("apply", bold, "--out", out).ends(2, "--field", "--realign");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.8})
  void cancellingLeavesNothing(double when) throws IOException {
    ApplyJob job =
        new ApplyJob(
                write("bold", GRID, BOLD.volumes()), folder.resolve("hz.nii"), out, Overrides.NONE)
            .realigning(Realigning.ON);
    Set<String> before = Set.of(folder.toFile().list());
    Progress impatient =
        new Progress() {
          private volatile double reached;

          @Override
          public void progress(double fraction, String stage) {
            assertTrue(fraction >= reached, stage);
            reached = fraction;
          }

          @Override
          public boolean isCancelled() {
            return reached > when;
          }
        };
    assertThrows(CancellationException.class, () -> job.run(impatient));
    assertEquals(before, Set.of(folder.toFile().list()));
  }
}
