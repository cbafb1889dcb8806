package org.epiunwarp.job.folder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderPairingTest {
  private static final String SPIN = "SequenceName: epse2d1, EchoTime: 0.06";
  private static final String GRADIENT = "SequenceName: epfid2d1, EchoTime: 0.03";

  private Export export;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    export = new Export(folder);
  }

  private void assertPlan(String... expected) {
    assertEquals(List.of(expected), export.plan(), export.run("--dry-run").out());
  }

  private static String at(int number, String time) {
    return "SeriesNumber: " + number + ", AcquisitionTime: '" + time + ":00'";
  }

  @Test
  void eachRunTakesTheFieldOfItsShimAndElseTheNearestInTime() throws IOException {
    export.scan("a", "j", SPIN, "ShimSetting: [1, 2]", at(1, "10:00"));
    export.scan("b", "j-", SPIN, "ShimSetting: [1, 2]", at(2, "10:01"));
    export.scan("c", "j", GRADIENT, "ShimSetting: [1, 2]", at(3, "10:19"));
    export.scan("d", "j", SPIN, "ShimSetting: [80, 2]", at(4, "10:20"));
    export.scan("e", "j-", SPIN, "ShimSetting: [80, 2]", at(5, "10:21"));
    export.scan("f", "j", GRADIENT, "ShimSetting: [1, 200]", at(6, "10:30"));
    assertPlan("a > a", "b > a", "c > a", "d > d", "e > d", "f > d");
    export
        .run("--dry-run")
        .ends(
            0, "same shim", "preferred to d.nii + e.nii", "f.nii: It was taken with another shim");
    assertFalse(Files.exists(export.out));
  }

  @Test
  void oppositeRunsAreAPairOnlyWithoutASpinEchoPairOfTheirShim() throws IOException {
    export.scan("bold1", "j", GRADIENT, "ShimSetting: [1, 2]");
    export.scan("bold2", "j-", GRADIENT, "ShimSetting: [1, 2]");
    for (String shim : List.of("[1, 2]", "[80, 2]")) {
      export.scan("se1", "j", SPIN, "ShimSetting: " + shim);
      export.scan("se2", "j-", SPIN, "ShimSetting: " + shim);
      String field = shim.equals("[1, 2]") ? "se1" : "bold1";
      assertPlan("bold1 > " + field, "bold2 > " + field, "se1 > se1", "se2 > se1");
    }
  }

  @Test
  void echoesPhaseAndReferenceFollowTheirRun() throws IOException {
    export.scan("5_rest_SBRef", "j", GRADIENT, at(5, "10:00"), "SeriesDescription: rest_SBRef");
    export.scan("6_rest_e1", "j", GRADIENT, at(6, "10:01"), "SeriesDescription: rest");
    export.scan(
        "6_rest_e2",
        "j",
        "SequenceName: epfid, EchoTime: 0.05",
        at(6, "10:01"),
        "SeriesDescription: rest");
    export.scan("7_rest_e1_ph", "j", GRADIENT, at(7, "10:01"), "SeriesDescription: rest");
    export.scan("8_back", "j-", GRADIENT, at(8, "10:09"));
    String field = " > 5_rest_SBRef";
    assertPlan(
        "5_rest_SBRef" + field,
        "6_rest_e1" + field,
        "6_rest_e2" + field,
        "7_rest_e1_ph" + field,
        "8_back" + field);
    assertEquals(
        3, export.run("--dry-run").out().lines().filter(line -> line.contains("same run")).count());
  }

  @Test
  void whatIsNoEchoPlanarScanIsLeftAlone() throws IOException {
    export.scan("up", "j", SPIN);
    export.scan("down", "j-", "ScanningSequence: SE, WaterFatShift: 17");
    export.scan("t2_AP", "j-", "ScanningSequence: SE, SequenceName: tse2d1, WaterFatShift: 2");
    export.scan("scout", "j-");
    export.scan("map", "j-", SPIN, "ImageType: [DERIVED, PRIMARY, DIFFUSION, ADC]");
    export.image("mask", PairFiles.GEOMETRY, false, 1);
    export.scan("elsewhere", "j", SPIN);
    Affine away = Affine.rigid(new double[3], new double[] {0, 0, 500});
    export.image(
        "elsewhere",
        Geometry.of(PairFiles.GEOMETRY.size(), away.after(PairFiles.GEOMETRY.affine())),
        false,
        1);
    assertPlan(
        "down > down",
        "elsewhere: no field",
        "map: left alone",
        "mask: left alone",
        "scout: left alone",
        "t2_AP: left alone",
        "up > down");
  }

  @ParameterizedTest
  @CsvSource({
    "dti_PA, dti_AP",
    "dtiPA, dtiAP",
    "P-A b0, A-P b0",
    "PA/image, AP/scan",
    "dti, dti_AP",
    "dti, b0_rev",
    "blipup, blipdown",
    "dti_AP, dti_AP_reversed",
    "se_APP, se_APA"
  })
  void namesGiveThePolarityThatHeadersLack(String one, String other) throws IOException {
    export.scan(one, "j?", SPIN, at(1, "10:00"));
    export.scan(other, "j-?", SPIN, at(2, "10:05"));
    assertTrue(
        export.plan().stream().allMatch(row -> row.contains(" > ")), export.plan().toString());
  }

  @Test
  void namesNeverOverruleHeadersOrComeFromWithinWords() throws IOException {
    export.scan("dti_AP", "j", SPIN);
    export.scan("dti_PA", "j", SPIN);
    export.scan("map", "j-?", SPIN);
    assertPlan("dti_AP: no field", "dti_PA: no field", "map: no field");
    export.run().ends(2, "no two of its scans", "--dry-run");
    assertFalse(Files.exists(export.out));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "up | down | PatientID: a | PatientID: b",
        "up | down | DeviceSerialNumber: 1 | DeviceSerialNumber: 2",
        "up | down | AcquisitionTime: '09:00:00' | AcquisitionTime: '15:00:00'",
        "up | down | SeriesNumber: 9, AcquisitionTime: '09:00:00' | SeriesNumber: 4, AcquisitionTime: '09:40:00'",
        "sub-01_up | sub-02_down | EchoTime: 0.06 | EchoTime: 0.06",
        "Patient A/up | Patient B/down | ShimSetting: [1, 2] | ShimSetting: [1, 2]",
        "smith/up | jones/down | EchoTime: 0.06 | EchoTime: 0.06"
      })
  void scansOfDifferentVisitsAreNeverPaired(String up, String down, String one, String other)
      throws IOException {
    export.scan(up, "j", one);
    export.scan(down, "j-", other);
    assertEquals(2, export.plan().stream().filter(row -> row.endsWith(": no field")).count());
  }

  @Test
  void aFolderForEachSeriesIsOneVisitAndItsCopyIsAnother() throws IOException {
    for (String visit : List.of("x", "y")) {
      export.scan(visit + "/1/se", "j", SPIN, at(1, "10:00"));
      export.scan(visit + "/2/se", "j-", SPIN, at(2, "10:01"));
    }
    export.scan("y/3/bold", "j", GRADIENT, at(3, "10:05"));
    assertPlan(
        "x/1/se > x/se", "x/2/se > x/se", "y/1/se > y/se", "y/2/se > y/se", "y/3/bold > y/se");
    export.run().ends(0, "5 series corrected with 2 fields");
    assertTrue(
        export.error("x/1_se") < 0.6
            && export.error("y/2_se") < 0.6
            && export.error("y/bold") < 0.6);
  }
}
