package org.epiunwarp.job.bids;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.storage.ImageNames;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    plan = Pairing.plan(new Dataset(study.raw), "sub-1");
    List<String> fields = new ArrayList<>();
    for (PlannedField field : plan.fields) {
      fields.add(
          brief(field.first)
              + " + "
              + brief(field.second)
              + " >"
              + field.targets.keySet().stream()
                  .map(run -> " " + brief(run))
                  .sorted()
                  .collect(Collectors.joining()));
    }
    assertEquals(List.of(expected), fields, String.join("\n", plan.lines()));
    assertEquals(fields.size(), plan.fields.stream().map(field -> field.stem).distinct().count());
  }

  private static String brief(BidsImage image) {
    return ImageNames.stem(image.file).substring("sub-1_".length());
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
    assertTrue(plan.notes.toString().contains("task-z_bold.nii.gz (j) is left alone"));
  }

  @Test
  void aRunMayBeHalfOfAnIdentifiedPair() throws IOException {
    scan("fmap/dir-b_epi", "j-", "B0FieldIdentifier=id");
    scan("func/task-x_sbref", "j", "B0FieldIdentifier=id");
    scan("func/task-x_echo-1_bold", "j");
    scan("func/task-x_echo-2_bold", "j");
    scan("func/task-x_echo-2_part-phase_bold", "j");
    assertPlan("dir-b_epi + task-x_sbref > task-x_echo-1_bold task-x_echo-2_bold task-x_sbref");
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
        .ends(0, "2 runs corrected", "rests on the dir labels", "no field map in Hz");
  }

  @Test
  void aSidecarAppliesOnlyWithItsSuffixAndEntities() throws IOException {
    study.json("bold", "PhaseEncodingDirection=i", "Kept=top");
    study.json("sub-1/sub-1_task-x_bold", "PhaseEncodingDirection=j-");
    study.json("sub-1/func/sub-1_task-xy_bold", "Kept=no");
    study.json("sub-1/func/sub-1_task-x_run-1_bold", "Kept=no");
    study.json("sub-1/func/sub-1_task-x_sbref", "Kept=no");
    study.image("sub-1/func/sub-1_task-x_bold", false, 1);
    BidsImage image = new Dataset(study.raw).images("sub-1", new Plan("sub-1")).get(0);
    assertEquals("j-", image.direction.toString());
    assertEquals("top", image.sidecar.text("Kept"));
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
    assertTrue(plan.problems.toString().contains("Check PhaseEncodingDirection"));
    assertTrue(
        plan.warnings.toString().matches(".*nowhere.*task-gone.*"), plan.warnings.toString());
  }
}
