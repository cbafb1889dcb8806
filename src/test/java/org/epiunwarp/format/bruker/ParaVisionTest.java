package org.epiunwarp.format.bruker;

import static org.epiunwarp.job.PairFiles.GEOMETRY;
import static org.epiunwarp.job.PairFiles.SCANS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParaVisionTest {
  /** Half the greatest slope. */
  private static final float ROUNDING = 0.251f;

  @TempDir Path folder;

  private static BrukerScan forward() {
    return new BrukerScan("se epi", "FG_CYCLE", SCANS.first);
  }

  private static Scan only(Path named) {
    List<Scan> scans = ParaVision.named(named);
    assertEquals(1, scans.size());
    return scans.get(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "7", "7/acqp", "7/pdata", "7/pdata/1", "7/pdata/1/2dseq"})
  void anyOfItsNamesGivesThePixelsTheGeometryAndTheEncoding(String name) throws IOException {
    new BrukerScan("se epi", "FG_CYCLE", SCANS.first, SCANS.second).write(folder.resolve("7"));
    Scan scan = only(folder.resolve(name));
    assertEquals("7_se_epi", scan.name());
    assertArrayEquals(SCANS.first, scan.volume(0), ROUNDING);
    assertArrayEquals(SCANS.second, scan.volume(1), ROUNDING);
    assertArrayEquals(
        GEOMETRY.affine().apply(23, 31, 15), scan.geometry().affine().apply(23, 31, 15), 1e-6);
    assertEquals("j", scan.direction().toString());
    assertEquals(0.05, scan.readout(1).seconds, 1e-8);
    assertTrue(scan.readout(1).estimated);
    assertEquals(2.5, scan.series().repetitionTime());
  }

  @Test
  void echoesWithinSlicesBecomeScansOfTheirOwn() throws IOException {
    BrukerScan echoes = new BrukerScan("me", "", SCANS.first, SCANS.second).slicesLast("FG_ECHO");
    echoes.visu.put("VisuAcqEchoTime", BrukerScan.array(12, 30));
    List<Scan> scans = ParaVision.named(echoes.write(folder.resolve("3")));
    assertEquals(List.of("3_me_e1", "3_me_e2"), scans.stream().map(Scan::name).toList());
    assertArrayEquals(SCANS.second, scans.get(1).volume(0), ROUNDING);
    assertEquals(0.03, scans.get(1).sidecar().number("EchoTime", 0));
  }

  @Test
  void aSolidFrameMayBeStoredBackToFront() throws IOException {
    BrukerScan solid = forward();
    List.of(
            "VisuFGOrderDesc",
            "VisuCoreDataSlope",
            "VisuCoreDataOffs",
            "VisuCoreOrientation",
            "VisuCorePosition")
        .forEach(solid.visu::remove);
    solid.visu.putAll(
        Map.of(
            "VisuCoreDim",
            "3",
            "VisuCoreFrameCount",
            "1",
            "VisuCoreSize",
            BrukerScan.array(24, 32, 16),
            "VisuCoreExtent",
            BrukerScan.array(12, 8, 32)));
    float[] plain = only(solid.write(folder)).volume(0);
    solid.visu.put("VisuCoreDiskSliceOrder", "( 1 )\ndisk_reverse_slice_order");
    Scan reversed = only(solid.write(folder));
    assertArrayEquals(new double[] {0.5, 0.25, 2}, reversed.geometry().spacing(), 1e-9);
    assertArrayEquals(plain, reversed.mirrored(2).volume(0));
  }

  @Test
  void gradientsTurnFromReadAndPhaseToTheImagesAxes() throws IOException {
    BrukerScan dwi = new BrukerScan("dti", "FG_DIFFUSION", SCANS.first, SCANS.first, SCANS.first);
    dwi.visu.put("VisuCoreOrientation", BrukerScan.array(1, 0, 0, 0, 1, 0, 0, 0, 1));
    dwi.method.put("PVM_DwEffBval", BrukerScan.array(20, 1010, 990));
    dwi.method.put("PVM_DwGradVec", "( 3, 3 )\n@3*(0) 0.4 0 0 0 0.3 0.4");
    dwi.method.put("PVM_SPackArrGradOrient", "( 1, 3, 3 )\n0 1 0 -1 0 0 0 0 1");
    GradientTable table = only(dwi.write(folder)).gradients();
    assertArrayEquals(new double[] {20, 1010, 990}, table.bValues());
    assertArrayEquals(new double[] {0, -1, 0}, table.directions()[1], 1e-12);
    assertArrayEquals(new double[] {0.6, 0, 0.8}, table.directions()[2], 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ReversePE", "PVM_EpiBlipOddGrad", "ACQ_scaling_phase"})
  void aPairIsCorrectedHoweverItsSecondScanWasReversed(String by) throws IOException {
    BrukerScan reversed = new BrukerScan("se epi", "FG_CYCLE", SCANS.second);
    if (by.startsWith("ACQ")) {
      reversed.mirrored();
    } else {
      reversed.method.put(by, by.startsWith("PVM") ? "-0.016" : "WholeExp");
    }
    Path study = folder.resolve("study");
    Invocation.of(
            "correct",
            forward().write(study.resolve("9")),
            reversed.write(study.resolve("10")),
            "--out",
            folder.resolve("pair"))
        .ends(0, "by " + by);
    float[] hertz = Images.open(folder.resolve("pair/fieldmap.nii.gz")).firstVolume();
    assertTrue(
        distance(hertz, SCANS.fieldHz) < 0.3 * distance(new float[hertz.length], SCANS.fieldHz));

    // ParaVision's own exports are the same scans again.
    Images.write(study.resolve("9/pdata/1/export_AP.nii"), GEOMETRY, SCANS.first);
    Invocation run =
        Invocation.of("folder", study, "--out", folder.resolve("all"))
            .ends(0, "2 series corrected with 1 field.");
    assertFalse((run.out() + run.err()).matches("(?s).*(Warning|dcm2niix).*"), run.out());
    float[] corrected = Images.open(folder.resolve("all/10_se_epi_corrected.nii.gz")).firstVolume();
    assertTrue(distance(corrected, SCANS.object) < 0.6 * distance(SCANS.second, SCANS.object));
  }

  private static double distance(float[] one, float[] other) {
    return Math.sqrt(
        IntStream.range(0, one.length)
            .mapToDouble(i -> SCANS.mask[i] * Math.pow(one[i] - other[i], 2))
            .sum());
  }

  @Test
  void aFolderLeavesMapsAndLocalisersAloneAndNamesWhatIsDamaged() throws IOException {
    new BrukerScan("tensor", "FG_DTI", SCANS.first, SCANS.first).write(folder.resolve("s/1"));
    BrukerScan three = forward();
    three.visu.put("VisuCorePosition", BrukerScan.array(0, 0, 0));
    three.write(folder.resolve("s/2"));
    Files.write(forward().write(folder.resolve("s/3")).resolve("pdata/1/2dseq"), new byte[100]);
    Files.writeString(
        forward().write(folder.resolve("s/4")).resolve("pdata/1/visu_pars"), "##TITLE=");
    Invocation.of("folder", folder.resolve("s"), "--out", folder.resolve("out"), "--dry-run")
        .ends(
            2,
            "1_tensor: Left alone: it is a derived map",
            "it is a localiser",
            "it has 100 bytes",
            "4/pdata/1: it is cut short");
    assertEquals(Values.QUANTITY, only(folder.resolve("s/1")).values());
  }

  @Test
  void aScanThatWasNeverReconstructedSaysSo() throws IOException {
    Files.delete(forward().write(folder.resolve("1")).resolve("pdata/1/2dseq"));
    Invocation.of("correct", folder.resolve("1"), "--out", folder.resolve("out"))
        .ends(2, "Reconstruct it in ParaVision");
  }

  @Test
  void theRealScanHasTheValuesAndThePlaceThatItsOtherFilesGive() {
    Path real = Path.of("../shared/data/bruker/1");
    assumeTrue(Files.exists(real), real + " is absent, so no real ParaVision scan was read.");
    Scan scan = only(real);
    float[] values = scan.volume(0);
    assertEquals(
        32766 * 11.0270188718677,
        IntStream.range(0, values.length).mapToDouble(i -> values[i]).max().orElseThrow(),
        12);
    // The method's offsets of the slab's middle.
    assertArrayEquals(new double[] {0, -0.8, 0}, scan.geometry().affine().apply(40, 32, 2), 1e-9);
    assertEquals(0.32e-3 * 63, scan.readout(1).seconds, 1e-9);
  }

  /** Run it for longer with {@code -Dfuzz.runs=200000}. */
  @Test
  void everyMutantIsReadOrRefused() throws IOException {
    String[] edges = {
      "0",
      "-1",
      "1e308",
      "2147483647",
      "99999999999",
      "NaN",
      "<",
      "(",
      "@999999999*(1)",
      "@3*(",
      "\n##",
      "",
      "0.5",
      "<FG_ECHO>",
      "<FG_SLICE>",
      "1e-300",
      "3"
    };
    BrukerScan dwi = new BrukerScan("dti", "FG_DIFFUSION", SCANS.first, SCANS.second);
    dwi.method.putAll(
        Map.of(
            "PVM_DwEffBval",
            BrukerScan.array(0, 1000),
            "PVM_DwGradVec",
            BrukerScan.array(0, 0, 0, 1, 0, 0)));
    dwi.write(folder);
    int runs = Integer.getInteger("fuzz.runs", 1500);
    int read = 0;
    for (int seed = 0; seed < runs; seed++) {
      Random random = new Random(seed * 7919L);
      Path file = folder.resolve(random.nextInt(4) == 0 ? "method" : "pdata/1/visu_pars");
      String sound = Files.readString(file);
      String[] records = sound.split("(?=##)");
      for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
        int record = random.nextInt(records.length);
        String[] words = records[record].split("(?<=[=\\s(,])|(?=[\\s),])");
        words[random.nextInt(Math.min(words.length, 30))] = edges[random.nextInt(edges.length)];
        records[record] = String.join("", words);
      }
      Files.writeString(file, String.join("", records));
      read += assertDoesNotThrow(this::isRead, "seed " + seed) ? 1 : 0;
      Files.writeString(file, sound);
    }
    assertTrue(
        read > runs / 10 && read < runs * 9 / 10,
        "both outcomes should be common, but " + read + " were read");
  }

  private boolean isRead() {
    try {
      for (Scan scan : ParaVision.named(folder)) {
        assertTrue(scan.geometry().affine().isUsable());
        scan.series().forEach(volume -> assertTrue(volume.length <= 2 * GEOMETRY.voxels()));
        assertNotNull(scan.gradients());
        assertFalse(scan.sidecar().toJson().toString().matches(".*:(NaN|-?Infinity).*"));
      }
      return true;
    } catch (InputException refusal) {
      assertTrue(refusal.getMessage().contains(folder.toString()), refusal.getMessage());
      return false;
    }
  }
}
