package org.epiunwarp.job.bids;

import static org.epiunwarp.job.MapFiles.TIMES;
import static org.epiunwarp.job.MapFiles.TRUTH;
import static org.epiunwarp.job.MapFiles.assertCorrected;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.MapFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Datasets with the sources and the links, or lack of them, that published ones have. */
class PublishedDatasetsTest {
  private static final String RUN = "func/sub-1_task-a_bold";
  private static final String LINK = "IntendedFor: '" + RUN + ".nii'";
  private static final String UP = "PhaseEncodingDirection: j, TotalReadoutTime: 0.03";
  private static final String DOWN = "PhaseEncodingDirection: 'j-', TotalReadoutTime: 0.03";

  private Study study;
  private MapFiles files;

  @BeforeEach
  void writeRun(@TempDir Path folder) {
    study = new Study(folder);
    files = new MapFiles(study.raw.resolve("sub-1"));
    files.run(RUN, UP);
  }

  private void map(String keys) {
    files.write("fmap/sub-1_phasediff", TIMES + keys, MapFiles.siemensDifference());
    files.write("fmap/sub-1_magnitude1", "", MapFiles.magnitude());
  }

  private void pair(String keys) {
    files.write("fmap/sub-1_acq-up_dir-PA_epi", UP + keys, TRUTH.first);
    files.write("fmap/sub-1_acq-down_dir-AP_epi", DOWN, TRUTH.second);
  }

  private Path result(String run) {
    return study.out.resolve(
        "sub-1/" + run.replaceFirst("_([^_]+)$", "_desc-preproc_$1") + ".nii.gz");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ", " + LINK,
        ", IntendedFor: 'sub-1_task-a_bold.nii.gz'",
        ", B0FieldIdentifier: gre",
        ""
      })
  void aMapCorrectsItsRunHoweverItIsLinked(String keys) throws IOException {
    map(keys);
    files.run(RUN, UP + (keys.contains("gre") ? ", B0FieldSource: gre" : ""));
    study.run("participant").ends(0, "1 field, 1 run corrected", "1 ok");
    assertCorrected(result(RUN));
    assertEquals(
        keys.isEmpty(),
        Files.readString(study.out.resolve("pairs/sub-1/status.json"))
            .contains("field_by_evidence"));
    assertTrue(Files.exists(study.out.resolve("sub-1/fmap/sub-1_desc-preproc_fieldmap.nii.gz")));
    study.run("participant").ends(0, "up to date");
    study.run("group").ends(0, "1 ok");
  }

  @Test
  void aPairIsPreferredToAMapUnlessOnlyTheMapIsLinked() {
    map("");
    pair("");
    study
        .run("participant", "--dry-run")
        .ends(
            0,
            "opposite field maps of one protocol",
            "nothing in its session is linked",
            "phasediff.nii (gradient-echo map) is not used");
    map(", " + LINK);
    assertTrue(
        study
            .run("participant", "--dry-run")
            .ends(0)
            .out()
            .matches("(?s).*gradient-echo map\\)\\s+corrects sub-1/func.*"));
  }

  @Test
  void aRunWhoseMapIsUnusableFailsAndNoImageGoesUnmentioned() {
    map(", " + LINK);
    files.write("fmap/sub-1_phasediff", LINK, MapFiles.siemensDifference());
    files.write("fmap/sub-1_TB1map", "", TRUTH.object);
    files.write("fmap/sub-1_acq-lone_magnitude", "", TRUTH.object);
    study
        .run("participant", "--dry-run")
        .ends(0, "TB1map.nii is left alone", "acq-lone_magnitude.nii: no phase or field");
    study.run("participant").ends(2, "two different echo times", "1 failed");
  }

  @Test
  void aReversedRunServesTheRunsThatItNamesAndAPhaseFollows() {
    files.write("func/sub-1_task-other_acq-rev_bold", DOWN + ", " + LINK, TRUTH.second);
    float[] phase = MapFiles.siemensDifference();
    files.write("func/sub-1_task-a_phase", UP, phase, phase);
    study.run("participant").ends(0, "1 field, 3 runs corrected");
    assertCorrected(result(RUN));
    float[] moved = Images.open(result("func/sub-1_task-a_phase")).firstVolume();
    assertTrue(IntStream.range(0, moved.length).allMatch(i -> Math.abs(moved[i]) <= 4096));
  }

  @Test
  void perfusionIsCorrectedByItsReversedM0AndKeepsItsContext() throws IOException {
    String link = ", IntendedFor: 'perf/sub-1_asl.nii'";
    files.run("perf/sub-1_asl", UP);
    study.text("sub-1/perf/sub-1_aslcontext.tsv", "volume_type\ncontrol\nlabel\n");
    files.write("perf/sub-1_acq-m0_m0scan", UP + link, TRUTH.first);
    files.write("fmap/sub-1_dir-AP_m0scan", DOWN + link, TRUTH.second);
    study.run("participant", "--dry-run").ends(0, "from sub-1/perf/sub-1_acq-m0_m0scan");
    study.run("participant").ends(0, "1 field, 2 runs corrected");
    assertCorrected(result("perf/sub-1_asl"));
    assertEquals(
        "volume_type\ncontrol\nlabel\n",
        Files.readString(study.out.resolve("sub-1/perf/sub-1_desc-preproc_aslcontext.tsv")));
  }

  @Test
  void theImagesGiveARunsPolarity() {
    pair(", " + LINK);
    files.run(RUN, "PhaseEncodingAxis: j");
    study.run("participant").ends(0, "1 run corrected");
    assertCorrected(result(RUN));
  }
}
