package org.epiunwarp.job.bids;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.cli.Main;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.bids.raw.Dataset;
import org.epiunwarp.job.bids.slurm.Resources;
import org.epiunwarp.job.bids.slurm.SlurmScripts;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.JavaProcess;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BidsTest {
  private static final String BOLD = "sub-02/func/sub-02_task-rest_desc-preproc_bold";

  @TempDir Path folder;
  private Study study;
  private Ledger ledger;

  @BeforeEach
  void writeStudy() throws IOException {
    study = Study.whole(folder);
    ledger = new Ledger(folder, folder, false, false);
  }

  @AfterEach
  void close() {
    ledger.close();
  }

  private Invocation runSecond(String... flags) {
    return study.run(
        Stream.concat(Stream.of("participant", "--participant-label", "02"), Stream.of(flags))
            .toArray(String[]::new));
  }

  /** Checks all that the whole study must give, at both levels. */
  static void assertCorrected(Study study) throws IOException {
    String odd = "sub-" + Study.AWKWARD;
    SimulatedPair truth = PairFiles.SCANS;
    double rawError = Math.min(error(truth.first, truth.object), error(truth.second, truth.object));
    List<String> runs =
        List.of(
            "sub-01/ses-a/func/sub-01_ses-a_task-rest_desc-preproc_bold",
            "sub-01/ses-b/func/sub-01_ses-b_task-rest_desc-preproc_bold",
            BOLD,
            "sub-04/dwi/sub-04_dir-AP_desc-preproc_dwi",
            "sub-04/dwi/sub-04_dir-PA_desc-preproc_dwi",
            odd + "/func/" + odd + "_task-rest_desc-preproc_bold");
    for (String run : runs) {
      Series series = Images.open(study.out.resolve(run + ".nii.gz"));
      assertTrue(error(series.firstVolume(), truth.object) < 0.6 * rawError, run);
      assertEquals(2.5, series.repetitionTime());
      JsonObject sidecar = JsonFiles.read(study.out.resolve(run + ".json"));
      assertEquals(0.05, sidecar.get("TotalReadoutTime").getAsDouble());
      assertFalse(sidecar.has("B0FieldSource") || sidecar.get("SkullStripped").getAsBoolean());
    }
    for (String field :
        List.of(
            "sub-01/ses-b/fmap/sub-01_ses-b",
            "sub-04/fmap/sub-04_acq-dwi",
            odd + "/fmap/" + odd + "_acq-restbold")) {
      float[] hertz =
          Images.open(study.out.resolve(field + "_desc-preproc_fieldmap.nii.gz")).firstVolume();
      assertTrue(
          error(hertz, truth.fieldHz) < 0.5 * error(new float[hertz.length], truth.fieldHz), field);
      assertEquals(
          "Hz",
          Sidecars.read(study.out.resolve(field + "_desc-preproc_fieldmap.json")).text("Units"));
    }
    assertEquals("0 1000\n", Files.readString(study.out.resolve(runs.get(3) + ".bval")));
    assertEquals(
        "derivative",
        Sidecars.read(study.out.resolve("dataset_description.json")).text("DatasetType"));
    assertFalse(Files.exists(study.out.resolve("sub-03")));
    List<String> table = Files.readAllLines(study.out.resolve("group.tsv"));
    assertEquals(6, table.size());
    assertTrue(table.get(1).startsWith("sub-03\tfailed\t"), table.get(1));
    assertTrue(
        table.stream().anyMatch(row -> row.startsWith('"' + odd.replace("\"", "\"\"") + "\"\t")));
    String page = Files.readString(study.out.resolve("group.html"));
    assertTrue(page.contains("&lt;i&gt;$(touch ran)") && !page.contains("<i>"));
    Matcher links = Pattern.compile("href=\"(.*?)\"").matcher(page);
    assertEquals(
        5,
        links
            .results()
            .filter(link -> Files.exists(Path.of(study.out.toUri().resolve(link.group(1)))))
            .count());
  }

  private static double error(float[] image, float[] truth) {
    return Math.sqrt(
        IntStream.range(0, image.length)
            .mapToDouble(i -> PairFiles.SCANS.mask[i] * Math.pow(image[i] - truth[i], 2))
            .sum());
  }

  @Test
  void oneBrokenSubjectSetsTheStatusAndStopsNoOther() throws IOException {
    Map<String, String> raw = Study.contents(study.raw);
    Invocation run = study.run("participant").ends(2, "5 subjects: 1 failed");
    assertEquals(1, run.err().lines().count(), run.err());
    assertTrue(run.err().contains("sub-03_dir-AP_epi.nii.gz"));
    study.run("group").ends(0);
    assertCorrected(study);
    assertEquals(raw, Study.contents(study.raw));
  }

  @Test
  void aDryRunGivesReasonsAndWritesNothing() {
    study
        .run("participant", "--dry-run")
        .ends(
            2,
            "B0FieldIdentifier",
            ": B0FieldSource",
            ": IntendedFor",
            "opposite runs",
            "single opposite image",
            "Error: ");
    assertFalse(Files.exists(study.out));
  }

  @Test
  void aDryRunForeseesARunWithoutADirection() throws IOException {
    study.json("task-rest_bold", "TotalReadoutTime=0.05");
    runSecond("--dry-run").ends(2, "Add PhaseEncodingDirection");
    runSecond().ends(2, "1 field, 0 runs", "Add PhaseEncodingDirection");
  }

  @Test
  void aRerunRedoesJustWhatChanged() throws IOException {
    Path field = study.out.resolve("sub-02/fmap/sub-02_desc-preproc_fieldmap.nii.gz");
    Path bold = study.out.resolve(BOLD + ".nii.gz");
    Function<Runnable, String> redone =
        step -> {
          assertTrue(field.toFile().setLastModified(0));
          boolean marked = bold.toFile().setLastModified(0);
          step.run();
          return (field.toFile().lastModified() > 0 ? "field " : "")
              + (bold.toFile().lastModified() > 0 || !marked ? "run" : "");
        };
    runSecond().ends(0);
    assertEquals("", redone.apply(() -> runSecond("--threads", "1").ends(0, "up to date")));
    study.image("sub-02/func/sub-02_task-rest_bold", true, 3);
    assertEquals("run", redone.apply(this::runSecond));
    Files.delete(bold);
    assertEquals("run", redone.apply(this::runSecond));
    assertEquals(3, Images.open(bold).volumes());
    study.json("dir-PA_epi", "PhaseEncodingDirection=j", "TotalReadoutTime=0.051");
    assertEquals("field run", redone.apply(this::runSecond));
    assertEquals("field run", redone.apply(() -> runSecond("--smoothness", "2")));
  }

  @Test
  void resultsOfAnEarlierPairingGoAndTheUsersFilesStay() throws IOException {
    runSecond().ends(0);
    Path copy =
        Files.copy(
            study.out.resolve(BOLD + ".json"),
            study.out.resolve("sub-02/func/mine_desc-preproc_bold.json"));
    Files.delete(study.raw.resolve("sub-02/fmap/sub-02_dir-AP_epi.json"));
    // Without a link or a direction, nothing gives the run a field.
    study.json("task-rest_bold", "TotalReadoutTime=0.05");
    runSecond().ends(0, "1 field, 0 runs", "this field corrects no run");
    assertArrayEquals(new File[] {copy.toFile()}, copy.getParent().toFile().listFiles());
  }

  @ParameterizedTest
  @ValueSource(strings = {"pairs/sub-02/sub-02", "sub-02/func"})
  void aKilledRunThatIsRunAgainGivesTheSameFiles(String busyFolder) throws Exception {
    study.image("sub-02/func/sub-02_task-rest_bold", true, 300);
    Process process =
        JavaProcess.of(
                JavaProcess.classPath(),
                Main.class,
                "bids",
                study.raw,
                study.out,
                "participant",
                "--participant-label",
                "02")
            .start();
    while (process.isAlive() && !isBeingWritten(study.out.resolve(busyFolder))) {
      Thread.sleep(2);
    }
    assertEquals(128 + 9, process.destroyForcibly().waitFor());
    assertTrue(isBeingWritten(study.out.resolve(busyFolder)));
    assertFalse(Files.exists(study.out.resolve(BOLD + ".nii.gz")));
    study.run("group", "--participant-label", "02").ends(0, "1 unfinished");
    Path undisturbed = folder.resolve("undisturbed");
    for (Path out : List.of(study.out, undisturbed)) {
      study.runInto(out, "participant", "--participant-label", "02").ends(0);
      study.runInto(out, "group").ends(0);
    }
    assertEquals(Study.contents(undisturbed), Study.contents(study.out));
  }

  static boolean isBeingWritten(Path folder) {
    File[] partial = folder.toFile().listFiles(file -> new File(file, "lock").exists());
    return partial != null && partial.length > 0;
  }

  @Test
  void refusesWrongFoldersLabelsAndLevels() throws IOException {
    study.runInto(study.raw, "participant").ends(2, "mixed with the raw data");
    study
        .runInto(study.raw.resolve("sub-01/out"), "participant")
        .ends(2, "mixed with the raw data");
    study.run("participant", "--participant-label", "01", "../raw").ends(2, "no folder sub-../raw");
    study.run("subject").ends(2, "participant or group");
    study.run("group").ends(2, "participant level first");
    study.run("group", "--slurm").ends(2, "--slurm belongs");
    Invocation.of("bids", folder, study.out, "participant").ends(2, "no sub-* folders");
    assertFalse(Files.exists(study.out));
    Files.writeString(Files.createDirectory(study.out).resolve("dataset_description.json"), "{}");
    study.run("participant").ends(2, "did not write");
  }

  @Test
  void slurmIsAskedForMoreWhenTheDataAreLarger() throws IOException {
    Supplier<Resources> resources =
        () ->
            new Resources(
                List.of(new Dataset(study.raw).plan("sub-02", Realigning.OFF)),
                Settings.defaults(),
                Realigning.OFF);
    Resources small = resources.get();
    Geometry large = Geometry.of(new int[] {160, 160, 120}, Affine.scaling(1, 1, 1));
    for (String direction : List.of("AP", "PA")) {
      Images.write(
          study.raw.resolve("sub-02/fmap/sub-02_dir-" + direction + "_epi.nii.gz"),
          large,
          new float[large.voxels()]);
    }
    assertTrue(
        resources.get().heapMb << 20 > Memory.toCorrect(large.voxels(), Settings.defaults()));
    assertTrue(
        resources.get().memoryMb() > small.memoryMb() && resources.get().minutes > small.minutes);
  }

  @Test
  void subjectsBeyondTheLargestArrayGetAnother() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/bin/sh")), "there is no shell");
    List<String> subjects =
        IntStream.range(0, 1003).mapToObj(i -> "sub-" + i + Study.AWKWARD).toList();
    new SlurmScripts(
            subjects,
            new Resources(List.of(), Settings.defaults(), Realigning.OFF),
            List.of("echo"))
        .write(folder, ledger);
    assertTrue(
        Files.readString(folder.resolve("submit.sh"))
            .contains("--array=0-2 $memory \"$@\" participant.sbatch 1000"));
    ProcessBuilder task =
        new ProcessBuilder("/bin/sh", "participant.sbatch", "1000").directory(folder.toFile());
    task.environment().put("SLURM_ARRAY_TASK_ID", "2");
    task.environment().put("SLURM_CPUS_PER_TASK", "3");
    task.environment().put("JAVA_OPTS", "-Xmx9g");
    String said = new String(task.start().getInputStream().readAllBytes());
    assertTrue(said.contains("m -Xmx9g participant --threads 3 "), said);
    assertTrue(said.endsWith("--participant-label " + subjects.get(1002) + "\n"), said);
  }

  @ParameterizedTest
  @CsvSource({
    "--partition=short, '', 2",
    "--mem-per-cpu=2G, '', 0",
    "--mem-bind=local, '', 2",
    "--mem 3G, '', 0",
    "--partition=short, SBATCH_MEM_PER_CPU, 0"
  })
  void theUsersWayOfAskingForMemoryReplacesOurs(String words, String variable, int ours)
      throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/bin/sh")), "there is no shell");
    new SlurmScripts(
            List.of("sub-1"),
            new Resources(List.of(), Settings.defaults(), Realigning.OFF),
            List.of("echo"))
        .write(folder, ledger);
    Path sbatch =
        Files.writeString(folder.resolve("sbatch"), "#!/bin/sh\necho \"$@\" >>calls; echo 7\n");
    assertTrue(sbatch.toFile().setExecutable(true));
    ProcessBuilder submit = new ProcessBuilder(("/bin/sh submit.sh " + words).split(" "));
    submit.environment().keySet().removeIf(name -> name.startsWith("SBATCH_"));
    submit.environment().put("PATH", folder + ":/usr/bin:/bin");
    submit.environment().put(variable.isEmpty() ? "UNRELATED" : variable, "2G");
    assertEquals(0, submit.directory(folder.toFile()).start().waitFor());
    List<String> calls = Files.readAllLines(folder.resolve("calls"));
    assertEquals(2, calls.stream().filter(call -> call.contains(words)).count());
    assertEquals(ours, calls.stream().filter(call -> call.matches(".* --mem=\\d+M .*")).count());
    for (String script : List.of("participant.sbatch", "group.sbatch")) {
      assertFalse(Files.readString(folder.resolve(script)).contains("--mem"));
    }
  }

  @Test
  void takesTheFlagsOfOtherBidsApps() {
    Invocation run = runSecond("--n_cpus", "1", "--skip_bids_validator", "-vv").ends(0);
    assertTrue(run.err().contains("2/2 sub-02/func/sub-02_task-rest_bold.nii.gz: done"), run.err());
    assertTrue(
        JsonFiles.read(study.out.resolve("pairs/sub-02/sub-02/report.json"))
            .toString()
            .contains("\"threads\":1"));
    assertEquals(
        "sub_02",
        Sidecars.read(study.out.resolve("sub-02/fmap/sub-02_desc-preproc_fieldmap.json"))
            .text("B0FieldIdentifier"));
    runSecond("--n_cpus", "many").ends(2, "--n_cpus must be");
  }

  @Test
  void advisesNoFlagThatItWouldRefuse() throws IOException {
    study.text("dwi.bval", "1000 2000\n");
    Invocation run = study.run("participant", "--participant-label", "04").ends(2, "b-value");
    assertFalse((run.out() + run.err()).contains("--"), run.err());
    String status = Files.readString(study.out.resolve("pairs/sub-04/status.json"));
    assertTrue(status.contains("\"bad_table\"") && !status.contains("--"), status);
  }

  @Test
  void warningsKeepTheirCodesThroughARerunAndReachTheGroup() throws IOException {
    study.json("sub-02/sub-02_epi", "ShimSetting=1,2");
    study.json("sub-02/sub-02_bold", "ShimSetting=1,90");
    Path file = study.out.resolve("pairs/sub-02/status.json");
    runSecond().ends(0, "1 with warnings", "another shim");
    String first = Files.readString(file);
    Files.delete(file);
    runSecond().ends(0, "up to date", "another shim");
    assertEquals(first, Files.readString(file));
    assertTrue(JsonFiles.read(file).getAsJsonArray("warnings").toString().contains("another shim"));
    study.run("group", "--participant-label", "02").ends(0, "1 with warnings");
    assertTrue(
        Files.readString(study.out.resolve("group.tsv")).endsWith("\tfield_of_other_shim\n"));
  }

  @Test
  void theGroupLevelReadsAStatusWithoutCodes() throws IOException {
    Files.writeString(
        Files.createDirectories(study.out.resolve("pairs/sub-02")).resolve("status.json"),
        "{\"errors\": [], \"warnings\": [\"100% odd\"], \"fields\": [], \"corrected\": []}");
    study.run("group", "--participant-label", "02").ends(0, "1 with warnings");
    assertTrue(Files.readString(study.out.resolve("group.html")).contains("100% odd"));
  }
}
