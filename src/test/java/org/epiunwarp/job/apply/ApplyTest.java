package org.epiunwarp.job.apply;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.cli.Main;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.source.FieldRecord;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.JavaProcess;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code apply} on the pair's own grid. */
class ApplyTest {
  private static final Path VERSION_1 = Path.of("test-data", "results-v1");

  @TempDir Path folder;
  private PairFiles files;
  private Path out;

  @BeforeEach
  void writePair() throws IOException {
    files = new PairFiles(folder);
    out = folder.resolve("applied.nii.gz");
  }

  private void correct(Object... flags) {
    Invocation.of(
            Stream.concat(
                    Stream.of("correct", files.up, files.down, "--out", files.out),
                    Stream.of(flags))
                .toArray())
        .ends(0);
  }

  private Invocation apply(Path series, Path field, Object... flags) {
    return Invocation.of(
        Stream.concat(
                Stream.of("apply", series, "--field", field, "--out", out, "--overwrite"),
                Stream.of(flags))
            .toArray());
  }

  private void assertEqualsResult(String name) throws IOException {
    assertEquals(-1, Files.mismatch(files.out.resolve(name), out));
  }

  private static float[] voxels(Path image) {
    return Images.open(image).firstVolume();
  }

  @Test
  void anImageGivenAsTheFieldIsWarnedOf() {
    float[] magnitude = PairFiles.SCANS.object.clone();
    magnitude[7] = Float.NaN;
    String said = apply(files.up, files.image("magnitude.nii", magnitude)).ends(0).out();
    assertTrue(said.contains("onto itself") && said.contains("1 voxels of the field"), said);
    said = apply(files.up, files.image("hz.nii", PairFiles.SCANS.fieldHz)).ends(0).out();
    assertFalse(said.contains("Warning"), said);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void equalsCorrectToTheBitWithMotionAndUnequalReadouts(int axis) throws IOException {
    Phantom phantom =
        Phantom.of(40, 44, 36)
            .withAxis(axis)
            .withReadouts(0.03, 0.021)
            .withSecondRotation(1, -1.5, 2)
            .withSecondShift(0.8, 0.8, 0.8);
    SimulatedPair scans = phantom.scan();
    Geometry grid =
        Geometry.of(
            phantom.size(),
            Affine.rigid(new double[] {9, 5, -7}, new double[3]).after(Affine.scaling(2, 2, 2)));
    // The first runs against its index, so that the sign is tried too.
    write(files.up, grid, scans.second, PairFiles.times(0.9, scans.second), scans.second);
    write(files.down, grid, scans.first, PairFiles.times(1.1, scans.first));
    files.sidecar("up", "ijk".charAt(axis) + "-", 0.021);
    files.sidecar("down", "ijk".charAt(axis) + "", 0.03);
    correct();
    assertTrue(FieldRecord.read(files.out).pose(1).degrees() > 1);
    apply(files.up, files.out, "--as", "first").ends(0);
    assertEqualsResult(ResultFiles.FIRST);
    apply(files.up, files.out).ends(0, "as in the first scan");
    assertEqualsResult(ResultFiles.FIRST);
    apply(files.down, files.out, "--as", "second").ends(0);
    assertEqualsResult(ResultFiles.SECOND);
    apply(files.down, files.out).ends(0, "as in the second scan");
    assertEqualsResult(ResultFiles.SECOND);
  }

  private static void write(Path file, Geometry grid, float[]... volumes) {
    try (SeriesWriter writer = Images.create(file, grid, volumes.length, 2)) {
      Arrays.stream(volumes).forEach(writer::write);
    }
  }

  @Test
  void aSeriesStoredInAnotherOrderKeepsItAndGetsTheSameValues() throws IOException {
    Geometry turned =
        Geometry.of(
            new int[] {32, 24, 16},
            PairFiles.GEOMETRY.affine().after(new Affine(0, 1, 0, 0, -1, 0, 0, 31, 0, 0, 1, 0)));
    float[] spare = new float[turned.voxels()];
    Reorientation there = Reorientation.find(PairFiles.GEOMETRY, turned);
    Images.write(files.down, turned, there.apply(PairFiles.SCANS.second, spare));
    files.sidecar("down", "i", 0.05);
    correct();
    apply(files.down, files.out).ends(0, "along i in");
    assertArrayEquals(
        there.apply(voxels(files.out.resolve(ResultFiles.SECOND)), spare), voxels(out));
  }

  @Test
  void thePairsOwnScanKeepsTheFlagsThatOverrodeItsSidecar() throws IOException {
    correct("--pe", "j-", "--readout", "0.08");
    apply(files.up, files.out, "--as", "first").ends(0);
    assertEqualsResult(ResultFiles.FIRST);
  }

  @Test
  void withoutAPolarityTheRoleDecides() throws IOException {
    for (String stem : List.of("up", "down", "bold")) {
      files.text(stem + ".json", "{\"PhaseEncodingAxis\": \"j\"}");
    }
    correct();
    Path bold = files.image("bold.nii", PairFiles.SCANS.second);
    apply(bold, files.out).ends(2, "--as first or --as second");
    apply(bold, files.out, "--as", "second", "--readout", "0.1").ends(2, "readout time is unknown");
    apply(bold, files.out, "--as", "second", "--pe", "i").ends(2, "sign of the field");
    assertFalse(Files.exists(out));
    apply(bold, files.out, "--as", "second").ends(0);
    assertEqualsResult(ResultFiles.SECOND);
  }

  @Test
  void aSidecarThatContradictsTheRoleIsFollowedWithAWarning() throws IOException {
    correct("--motion", "off");
    apply(files.down, files.out, "--as", "first").ends(0, "Warning: The sidecar");
    assertEqualsResult(ResultFiles.SECOND);
  }

  @Test
  void copiesCompanionsAndKeepsTheRepetitionTime() throws IOException {
    Path dwi = files.image("dwi.nii", PairFiles.SCANS.first, PairFiles.SCANS.first);
    files.sidecar("dwi", "j", 0.05);
    files.text("dwi.bvals", "0 1000\r\n");
    files.text("dwi.bvec", "0 1\n0 0\n0 0\n");
    apply(dwi, VERSION_1).ends(0, "2 volumes");
    assertEquals(2.5, Images.open(out).repetitionTime());
    assertEquals("0 1000\n", Files.readString(folder.resolve("applied.bval")));
    assertEquals(-1, Files.mismatch(folder.resolve("dwi.bvec"), folder.resolve("applied.bvec")));
    assertEquals("j", Sidecars.beside(out).text("PhaseEncodingDirection"));
  }

  @Test
  void labelsAreMovedButNeverMixedOrRounded() {
    for (float label : new float[] {70001, 0.25f}) {
      float[] mask = PairFiles.times(label, PairFiles.SCANS.mask);
      apply(files.image("mask.nii", mask), VERSION_1, "--as", "second", "--labels").ends(0);
      float[] moved = voxels(out);
      assertFalse(Arrays.equals(mask, moved));
      assertEquals(
          Set.of(0f, label),
          IntStream.range(0, moved.length).mapToObj(i -> moved[i]).collect(Collectors.toSet()));
    }
  }

  @Test
  void aMapInHertzOrRadiansGivesWhatItsFolderGives() throws IOException {
    correct();
    float[] expected = voxels(files.out.resolve(ResultFiles.FIRST));
    Path hertz = files.out.resolve(ResultFiles.FIELD);
    Path radians = files.image("radians.nii", PairFiles.times(2 * Math.PI, voxels(hertz)));
    files.text("radians.json", "{\"Units\": \"rad/s\"}");
    for (Path map : List.of(hertz, radians)) {
      apply(files.up, map).ends(0);
      assertArrayEquals(expected, voxels(out), 0.1f);
    }
    Path bare = files.image("bare.nii", PairFiles.SCANS.first);
    apply(bare, hertz).ends(2, "--pe");
    apply(bare, radians, "--pe", "j").ends(2, "--readout");
    apply(bare, hertz, "--pe", "j").ends(0, "Warning", "fitted to the images");
    apply(files.up, files.out.resolve(ResultFiles.DISPLACEMENT)).ends(2, "not in Hz");
  }

  @Test
  void refusesWhatItCannotUseAndWritesNothing() throws IOException {
    files.text("report.json", "{\"format_version\": 3, \"field\": \"of a new kind\"}");
    apply(files.up, folder, "--as", "first").ends(2, "format version 3", "Update EPI Unwarp");
    apply(files.up, folder.resolve("absent")).ends(2, "no such file");
    apply(files.up, VERSION_1, "--as", "third").ends(2, "first or second");
    Invocation.of("apply", files.up, "--field", VERSION_1, "--out", files.up, "--overwrite")
        .ends(2, "is an input");
    assertFalse(Files.exists(out));
  }

  @Test
  void aSeriesThatIsDamagedPartWayLeavesNothing() throws IOException {
    float[] volume = PairFiles.SCANS.first;
    Path series = files.image("long.nii.gz", volume, volume, volume, volume);
    byte[] bytes = Files.readAllBytes(series);
    bytes[bytes.length * 3 / 4] ^= 1;
    Files.write(series, bytes);
    Set<String> before = Set.of(folder.toFile().list());
    apply(series, VERSION_1, "--as", "first").ends(2, "long.nii.gz", "damaged");
    assertEquals(before, Set.of(folder.toFile().list()));
  }

  @Test
  void aSeriesLargerThanTheHeapIsStreamed() throws Exception {
    float[][] volumes = new float[1000][];
    Arrays.fill(volumes, PairFiles.SCANS.first);
    Path series = files.image("long.nii", volumes);
    assertTrue(Files.size(series) > 32 << 20);
    ProcessBuilder builder =
        JavaProcess.of(
            JavaProcess.classPath(),
            Main.class,
            "apply",
            series,
            "--field",
            VERSION_1,
            "--as",
            "first",
            "--out",
            out);
    builder.command().set(1, "-Xmx32m");
    Process process = builder.start();
    String said = new String(process.getInputStream().readAllBytes());
    assertEquals(0, process.waitFor(), said);
    assertEquals(1000, Images.open(out).volumes());
  }
}
