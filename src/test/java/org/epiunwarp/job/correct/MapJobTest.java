package org.epiunwarp.job.correct;

import static org.epiunwarp.job.MapFiles.GAP;
import static org.epiunwarp.job.MapFiles.TIMES;
import static org.epiunwarp.job.MapFiles.TRUTH;
import static org.epiunwarp.job.MapFiles.assertCorrected;
import static org.epiunwarp.job.MapFiles.magnitude;
import static org.epiunwarp.job.MapFiles.phase;
import static org.epiunwarp.job.MapFiles.siemensDifference;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.MapFiles;
import org.epiunwarp.job.ResultFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapJobTest {
  private static final String ALONG_J = "PhaseEncodingDirection: j";

  @TempDir Path folder;
  private MapFiles files;
  private Path run;
  private Path out;

  @BeforeEach
  void writeRun() {
    files = new MapFiles(folder);
    run = files.run("run", ALONG_J);
    out = folder.resolve("out");
  }

  private Invocation correct(Path... map) {
    return Invocation.of(
        Stream.concat(
                Stream.of("correct", run, "--out", out, "--overwrite"),
                Stream.of(map).flatMap(image -> Stream.of("--fieldmap", image)))
            .toArray());
  }

  private void assertRight(Invocation done, String... warning) {
    done.ends(0, warning);
    assertEquals(warning.length > 0, done.out().contains("Warning"), done.out());
    assertCorrected(out.resolve(ResultFiles.FIRST));
    assertEquals(
        0,
        MapFiles.distance(Images.open(out.resolve(ResultFiles.FIELD)).firstVolume(), TRUTH.fieldHz),
        0.6);
  }

  @ParameterizedTest
  @CsvSource({"8192, 0", "4096, 2048", "6.2831853, 0", "360, 0", "6.2831853, 3.1415926"})
  void aPhaseDifferenceInAnyUnit(double turn, double zero) {
    files.write("sub-1_magnitude1", "", magnitude());
    assertRight(
        correct(
            files.write("sub-1_phasediff", TIMES, phase(GAP, 0, turns -> zero + turn * turns))));
  }

  @Test
  void aMaskedPhaseIsNotScaledByItsOwnExtremes() {
    files.write("sub-1_magnitude1", "", magnitude());
    float[] whole = phase(GAP / 5, 0, turns -> 8192 * turns);
    Path masked =
        files.write(
            "sub-1_phasediff",
            "EchoTime1: 0.005, EchoTime2: 0.006",
            MapFiles.image(i -> whole[i] * TRUTH.mask[i]));
    correct(masked).ends(0);
    assertEquals(
        0,
        MapFiles.distance(Images.open(out.resolve(ResultFiles.FIELD)).firstVolume(), TRUTH.fieldHz),
        2);
  }

  @Test
  void siemensSeriesAreFoundByTheirNumbersAndAnOldSidecarTakesTheMagnitudesTimes() {
    files.write("2_gre_e1", "SeriesNumber: 2, EchoTime: 0.005", magnitude());
    files.write("2_gre_e2", "SeriesNumber: 2, EchoTime: 0.01", magnitude());
    assertRight(
        correct(
            files.write("3_gre_e2_ph", "SeriesNumber: 3, EchoTime: 0.01", siemensDifference())));
  }

  @Test
  void twoPhasesShareTheCoilsOwn() {
    for (int echo = 1; echo <= 2; echo++) {
      files.write("map_e" + echo, "EchoTime: " + echo * GAP, magnitude());
      files.write(
          "map_e" + echo + "_ph",
          "EchoTime: " + echo * GAP,
          phase(echo * GAP, 0.2, turns -> 2 * Math.PI * turns));
    }
    assertRight(correct(folder.resolve("map_e2_ph.nii")));
  }

  @ParameterizedTest
  @CsvSource({"Hz, 1", "rad/s, 6.2831853", "T, 2.34866e-8"})
  void aFrequencyThatWraps(String units, double perHertz) {
    Path map =
        files.write("b0", "Units: '" + units + "'", phase(GAP, 0, turns -> perHertz * turns / GAP));
    assertRight(correct(files.write("anatomy", null, magnitude()), map));
  }

  @Test
  void whatIsAssumedIsWarnedOf() {
    float[] hertz = phase(GAP, 0, turns -> turns / GAP);
    assertRight(correct(files.write("old_ge", null, hertz, magnitude())), "taken to be in Hz");
    assertRight(correct(files.write("a_phasediff", TIMES, siemensDifference())), "no magnitude");
    files.write("a_magnitude1", "", magnitude());
    assertRight(
        correct(files.write("a_phasediff", "EchoTime1: 5, EchoTime2: 10", siemensDifference())),
        "in ms");
    correct(files.write("a_phasediff", TIMES, phase(-GAP, 0, turns -> 8192 * turns)))
        .ends(0, "Warning", "opposite polarity");
  }

  @Test
  void whatGivesNoFieldIsRefusedAndNothingIsWritten() {
    correct(files.write("a_phasediff", "", siemensDifference()))
        .ends(2, "a_phasediff", "EchoTime1 and EchoTime2");
    correct(files.write("b_phasediff", TIMES, magnitude())).ends(2, "does not look like a phase");
    correct(files.write("c_magnitude1", "", magnitude())).ends(2, "no phase or field");
    String keys = TIMES + ", EchoTime: 0.01";
    correct(
            files.write("d_phasediff", keys, siemensDifference()),
            files.write("e_phasediff", keys, siemensDifference()))
        .ends(2, "several maps");
    correct(folder.resolve("missing.nii")).ends(2, "missing.nii");
    Invocation.of("correct", run, run, "--fieldmap", run, "--out", out)
        .ends(2, "takes the place of the second");
    assertFalse(Files.exists(out));
  }

  @Test
  void theRunDecidesAPolarityThatNoHeaderGives() {
    files.write("a_magnitude1", "", magnitude());
    Path map = files.write("a_phasediff", TIMES, siemensDifference());
    run = files.write("run", "TotalReadoutTime: 0.03, PhaseEncodingAxis: j", TRUTH.second);
    assertTrue(correct(map).ends(0).out().contains("The images show it to be j-"));
    assertTrue(
        MapFiles.distance(Images.open(out.resolve(ResultFiles.FIRST)).firstVolume(), TRUTH.object)
            < 0.6 * MapFiles.distance(TRUTH.second, TRUTH.object));
    run = files.write("run", "TotalReadoutTime: 0.03, PhaseEncodingAxis: j", TRUTH.object);
    correct(map).ends(0, "Warning: Neither its header nor the images");
  }

  @Test
  void withNoMagnitudeToDecideAPolarityItIsWarnedOf() {
    run = files.run("run", "PhaseEncodingAxis: j");
    assertRight(
        correct(files.write("a_phasediff", TIMES, siemensDifference())),
        "the distortion was doubled");
  }

  @Test
  void applyTakesTheFolderButNeverThePhaseItself() {
    files.write("a_magnitude1", "", magnitude());
    Path map = files.write("a_phasediff", TIMES, siemensDifference());
    correct(map).ends(0);
    Path applied = folder.resolve("applied.nii");
    Invocation.of("apply", run, "--field", out, "--out", applied).ends(0);
    assertArrayEquals(
        Images.open(out.resolve(ResultFiles.FIRST)).firstVolume(),
        Images.open(applied).firstVolume());
    for (Path phase :
        List.of(
            map,
            files.write("unnamed", null, siemensDifference()),
            files.write("misnamed", "Units: Hz", siemensDifference()))) {
      Invocation.of("apply", run, "--field", phase, "--out", applied, "--overwrite")
          .ends(2, "a phase image", "--fieldmap");
    }
  }

  @Test
  void aScannersFolderUsesItsMap() {
    MapFiles export = new MapFiles(folder.resolve("export"));
    export.write("2_gre_e1", "SeriesNumber: 2, ScanningSequence: GR, EchoTime: 0.005", magnitude());
    export.write(
        "3_gre_e2_ph", "SeriesNumber: 3, ScanningSequence: GR, " + TIMES, siemensDifference());
    export.write(
        "5_swi_ph", "SeriesNumber: 5, ScanningSequence: GR, EchoTime: 0.02", siemensDifference());
    export.run("4_rest", "SeriesNumber: 4, ScanningSequence: EP, " + ALONG_J);
    Invocation.of("folder", folder.resolve("export"), "--out", out)
        .ends(0, "1 series corrected with 1 field");
    assertCorrected(out.resolve("4_rest_corrected.nii.gz"));
    assertTrue(Files.exists(out.resolve("fields/3_gre_e2_ph/report.html")));
  }
}
