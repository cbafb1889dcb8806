package org.epiunwarp.job.bids;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.job.bids.raw.Dataset;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairingTest {
  private Study study;
  private Plan plan;

  @BeforeEach
  void start(@TempDir Path folder) {
    study = new Study(folder);
  }

  /** Adds {@code sub-1/DATATYPE/sub-1_NAME}. */
  private void scan(String name, String direction, String... more) throws IOException {
    study.scan("sub-1/" + name.replaceFirst("/(?=[^/]*$)", "/sub-1_"), direction, 1, more);
  }

  /** Each field is written as "first + second > runs". */
  private void assertPlan(String... expected) {
    plan = new Dataset(study.raw).plan("sub-1", Realigning.OFF);
    List<String> fields = new ArrayList<>();
    for (PlannedField field : plan.fields) {
      fields.add(
          field.scans.stream().map(PairingTest::brief).collect(Collectors.joining(" + "))
              + " >"
              + field.targets.keySet().stream()
                  .map(run -> " " + brief(run))
                  .sorted()
                  .collect(Collectors.joining()));
    }
    assertEquals(List.of(expected), fields, String.join("\n", plan.lines(Spelling.STANDARD)));
    assertEquals(fields.size(), plan.fields.stream().map(field -> field.name).distinct().count());
  }

  private static String brief(Candidate image) {
    return image.scan.origin.stem().substring("sub-1_".length());
  }

  @Test
  void fieldSourceComesBeforeIntendedFor() throws IOException {
    scan(
        "fmap/run-1_dir-a_epi",
        "j",
        "IntendedFor=func/sub-1_task-x_bold.nii,bids::sub-1/func/sub-1_task-y_bold.nii.gz");
    scan("fmap/run-1_dir-b_epi", "j-");
    scan("fmap/run-2_dir-a_epi", "j", "B0FieldIdentifier=late,spare");
    scan("fmap/run-3_dir-b_epi", "j-", "B0FieldIdentifier=late");
    scan("func/task-x_bold", "j");
    scan("func/task-y_bold", "j", "B0FieldSource=phasediff,late");
    scan("func/task-z_bold", "j");
    assertPlan(
        "run-2_dir-a_epi + run-3_dir-b_epi > task-y_bold",
        "run-1_dir-a_epi + run-1_dir-b_epi > task-x_bold");
    assertTrue(
        plan.remarks.of(Severity.NOTE).toString().contains("task-z_bold.nii.gz (j) is left alone"));
  }

  @Test
  void aRunMayBeHalfOfAnIdentifiedPair() throws IOException {
    scan("fmap/dir-b_epi", "j-", "B0FieldIdentifier=id");
    scan("func/task-x_sbref", "j", "B0FieldIdentifier=id");
    scan("func/task-x_echo-1_bold", "j");
    scan("func/task-x_echo-2_bold", "j");
    scan("func/task-x_echo-2_part-phase_bold", "j");
    assertPlan(
        "dir-b_epi + task-x_sbref > task-x_echo-1_bold task-x_echo-2_bold task-x_echo-2_part-phase_bold task-x_sbref");
  }

  @Test
  void aSingleFieldMapPairsWithEachOppositeRun() throws IOException {
    scan("fmap/dir-b_epi", "j-", "B0FieldIdentifier=id");
    scan("func/task-x_bold", "j", "B0FieldSource=id");
    scan("func/task-x_sbref", "j");
    scan("func/task-y_bold", "j", "B0FieldSource=id");
    scan("func/task-z_bold", "j-", "B0FieldSource=id");
    assertPlan(
        "task-x_sbref + dir-b_epi > task-x_bold task-x_sbref task-z_bold",
        "task-y_bold + dir-b_epi > task-y_bold");
  }

  @Test
  void aFieldMayServeAnotherSession() throws IOException {
    scan("ses-a/fmap/ses-a_dir-a_epi", "j", "B0FieldIdentifier=id");
    scan("ses-a/fmap/ses-a_dir-b_epi", "j-", "B0FieldIdentifier=id");
    scan("ses-b/func/ses-b_task-x_bold", "j", "B0FieldSource=id");
    assertPlan("ses-a_dir-a_epi + ses-a_dir-b_epi > ses-b_task-x_bold");
  }

  @Test
  void runsPairByNumberThenInOrderButNeverAcrossTasksOrAxes() throws IOException {
    scan("dwi/acq-full_dwi", "j");
    scan("dwi/acq-short_dwi", "j-");
    scan("func/task-x_dir-a_run-1_bold", "j");
    scan("func/task-x_dir-a_run-2_bold", "j");
    scan("func/task-x_dir-b_run-2_bold", "j-");
    scan("func/task-x_dir-b_run-3_bold", "j-");
    scan("func/task-x_dir-b_run-10_bold", "j-");
    scan("func/task-y_dir-a_bold", "j");
    scan("func/task-y_dir-c_bold", "i-");
    assertPlan(
        "task-x_dir-a_run-2_bold + task-x_dir-b_run-2_bold > task-x_dir-a_run-2_bold task-x_dir-b_run-2_bold",
        "task-x_dir-a_run-1_bold + task-x_dir-b_run-3_bold > task-x_dir-a_run-1_bold task-x_dir-b_run-10_bold task-x_dir-b_run-3_bold",
        "acq-full_dwi + acq-short_dwi > acq-full_dwi acq-short_dwi");
  }

  @Test
  void labelsGiveThePolarityOnlyWhereSidecarsDoNot() throws IOException {
    study.json("dwi", "PhaseEncodingAxis=j");
    study.image("sub-1/dwi/sub-1_dir-AP_dwi", false, 1);
    study.image("sub-1/dwi/sub-1_dir-PA_dwi", true, 1);
    scan("func/task-x_dir-AP_bold", "j");
    scan("func/task-x_dir-PA_bold", "j");
    assertPlan("dir-AP_dwi + dir-PA_dwi > dir-AP_dwi dir-PA_dwi");
    study
        .run("participant")
        .ends(0, "2 runs corrected", "rests on the names", "no field map in Hz");
  }

  @Test
  void aSidecarAppliesOnlyWithItsSuffixAndEntities() throws IOException {
    study.json("bold", "PhaseEncodingDirection=i", "Kept=top");
    study.json("sub-1/sub-1_task-x_bold", "PhaseEncodingDirection=j-");
    study.json("sub-1/func/sub-1_task-xy_bold", "Kept=no");
    study.json("sub-1/func/sub-1_task-x_run-1_bold", "Kept=no");
    study.json("sub-1/func/sub-1_task-x_sbref", "Kept=no");
    study.image("sub-1/func/sub-1_task-x_bold", false, 1);
    scan("func/task-x_dir-b_bold", "j");
    Candidate image = new Dataset(study.raw).plan("sub-1", Realigning.OFF).fields.get(0).first();
    assertEquals("j-", image.direction().toString());
    assertEquals("top", image.sidecar().text("Kept"));
  }

  @Test
  void whatCannotBeDoneAsStatedIsReported() throws IOException {
    scan(
        "fmap/dir-a_epi",
        "j",
        "IntendedFor=func/sub-1_task-x_bold.nii.gz,func/sub-1_task-gone_bold.nii.gz");
    scan("func/task-x_bold", "j");
    scan("func/task-y_bold", "j", "B0FieldSource=nowhere");
    assertPlan();
    assertTrue(
        plan.remarks.of(Severity.REFUSAL).toString().contains("Check PhaseEncodingDirection"));
    assertTrue(
        plan.remarks.of(Severity.WARNING).toString().matches(".*nowhere.*task-gone.*"),
        plan.remarks.of(Severity.WARNING).toString());
  }

  private void assertSays(String... phrases) {
    String said = String.join("\n", plan.lines(Spelling.STANDARD));
    for (String phrase : phrases) {
      assertTrue(said.contains(phrase), said);
    }
  }

  @Test
  void aSingleFieldMapPairsWithTheEchoOfItsOwnEchoTime() throws IOException {
    scan("fmap/dir-b_epi", "j-", "EchoTime=0.031", "B0FieldIdentifier=id");
    for (int echo = 1; echo <= 3; echo++) {
      scan(
          "func/task-x_echo-" + echo + "_bold",
          "j",
          "EchoTime=0.0" + 15 * echo,
          "B0FieldSource=id");
    }
    assertPlan(
        "task-x_echo-2_bold + dir-b_epi > task-x_echo-1_bold task-x_echo-2_bold task-x_echo-3_bold");
    assertSays("(same echo time, same grid; preferred to", "other echo time");
  }

  @ParameterizedTest
  @CsvSource({
    "'ShimSetting=1,2', 'ShimSetting=1,90', same shim",
    "AcquisitionTime=23:50:00, AcquisitionTime=00:20:5.5, 0 s apart"
  })
  void ofTwoFieldMapsARunTakesTheOneOfItsShimOrTime(String early, String late, String why)
      throws IOException {
    String both = "IntendedFor=func/sub-1_task-x_bold.nii.gz,func/sub-1_task-y_bold.nii.gz";
    for (String direction : List.of("j", "j-")) {
      scan("fmap/dir-" + direction.length() + "_run-1_epi", direction, both, early);
      scan("fmap/dir-" + direction.length() + "_run-2_epi", direction, both, late);
    }
    scan("func/task-x_bold", "j", late);
    scan("func/task-y_bold", "j", early);
    assertPlan(
        "dir-1_run-1_epi + dir-2_run-1_epi > task-y_bold",
        "dir-1_run-2_epi + dir-2_run-2_epi > task-x_bold");
    assertSays(why, "preferred to sub-1_dir-1_run-1_epi");
    assertEquals(List.of(), plan.remarks.all());
  }

  @Test
  void aScanThatWasRepeatedAfterAShimReplacesTheOneWhoseNameFits() throws IOException {
    scan("dwi/dir-a_run-1_dwi", "j", "ShimSetting=1,2");
    scan("dwi/dir-a_run-2_dwi", "j", "ShimSetting=70,2");
    scan("dwi/dir-b_run-1_dwi", "j-", "ShimSetting=70,2");
    assertPlan(
        "dir-a_run-2_dwi + dir-b_run-1_dwi > dir-a_run-1_dwi dir-a_run-2_dwi dir-b_run-1_dwi");
    assertSays("Warning: sub-1/dwi/sub-1_dir-a_run-1_dwi.nii.gz: It was taken with another shim");
  }

  @Test
  void pairsAlongOtherAxesJoinUnlessTheShimDiffers() throws IOException {
    scan("fmap/dir-a_epi", "j", "ShimSetting=1,2");
    scan("fmap/dir-b_epi", "j-", "ShimSetting=1,2");
    scan("fmap/dir-c_epi", "i", "ShimSetting=1,2");
    scan("fmap/dir-d_epi", "i-", "ShimSetting=1,2");
    assertPlan("dir-a_epi + dir-b_epi + dir-c_epi + dir-d_epi >");
    scan("fmap/dir-c_epi", "i", "ShimSetting=70,2");
    scan("fmap/dir-d_epi", "i-", "ShimSetting=70,2");
    assertPlan("dir-a_epi + dir-b_epi >", "dir-c_epi + dir-d_epi >");
  }
}
