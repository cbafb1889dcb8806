package org.epiunwarp.job.bids;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epiunwarp.cli.Main;
import org.epiunwarp.storage.JavaProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlurmIT {
  @Test
  void aStudyComesOutAsItDoesAloneEvenIfATaskIsKilled(@TempDir Path home, @TempDir Path folder)
      throws Exception {
    try (LocalSlurm slurm = new LocalSlurm(home)) {
      slurm.start();
      Study study = Study.whole(folder.resolve(Study.AWKWARD));
      study.image("sub-02/func/sub-02_task-rest_bold", true, 2000);
      Process writing =
          JavaProcess.of(
                  JavaProcess.classPath(),
                  Main.class,
                  "bids",
                  study.raw,
                  study.out,
                  "participant",
                  "--slurm",
                  "--threads",
                  "1",
                  "--smoothness",
                  "1.5")
              .start();
      String said = new String(writing.getInputStream().readAllBytes());
      assertEquals(0, writing.waitFor(), said);
      assertTrue(said.contains("sub-03 will fail") && said.contains("5 tasks"), said);
      String submit = said.lines().reduce("", (earlier, line) -> line);

      String array = submitted(slurm.run("sh", "-c", submit));
      slurm.await(
          () ->
              BidsTest.isBeingWritten(study.out.resolve("sub-02/func"))
                  || slurm.run("squeue", "-h").isBlank());
      slurm.run("scancel", "--signal=KILL", "--full", array + "_1");
      slurm.awaitEmptyQueue();
      String table = Files.readString(study.out.resolve("group.tsv"));
      assertTrue(table.contains("sub-02\tunfinished"), table);
      String states = slurm.run("squeue", "-h", "-r", "--states=FAILED", "-o", "%i");
      assertTrue(states.contains(array + "_2"), states);

      array = submitted(slurm.run("sh", "-c", submit));
      slurm.awaitEmptyQueue();
      assertTrue(
          Files.readString(study.out.resolve("slurm/participant-" + array + "_0.log"))
              .contains("sub-01: up to date"));
      BidsTest.assertCorrected(study);
      Path alone = folder.resolve("alone");
      study.runInto(alone, "participant", "--smoothness", "1.5").ends(2);
      study.runInto(alone, "group").ends(0);
      assertEquals(Study.contents(alone), Study.contents(study.out));
      assertFalse(
          Files.exists(home.resolve("ran")) || Files.exists(study.out.resolve("slurm/ran")));
    }
  }

  private static String submitted(String said) {
    Matcher job =
        Pattern.compile("subjects as job (\\d+)\\.\n.*group step as job \\d+").matcher(said);
    assertTrue(job.find(), said);
    return job.group(1);
  }
}
