package org.epiunwarp.job.folder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.cli.Main;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.run.Attempt;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.JavaProcess;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FolderTest {
  private Export export;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    export = new Export(folder);
  }

  private void writeStudy() throws IOException {
    export.scan("up", "j");
    export.scan("down", "j-");
    export.scan("<b>rest", "j", "PatientName: Somebody");
  }

  @Test
  void goesOnPastABadSeriesAndListsEveryOne() throws IOException {
    writeStudy();
    Files.writeString(export.scan("broken", "j"), "no image");
    Files.writeString(export.scans.resolve("stray.nii"), "no image");
    Files.writeString(export.scans.resolve("notes.txt"), "stray");
    export.scan("dwi", "j");
    Files.writeString(export.scans.resolve("dwi.bval"), "0 1000 1000");
    Invocation run =
        export.run().ends(2, "3 series corrected with 1 field, 2 failed, 1 left alone");
    assertFalse(run.err().contains("--"), run.err());
    for (String name : List.of("up", "down", "<b>rest")) {
      assertTrue(export.error(name) < 0.6, name);
      Path image = export.out.resolve(name + "_corrected.nii.gz");
      assertTrue(Images.open(image).header().isCorrected());
      assertEquals(List.of(), Sidecars.beside(image).texts("PatientName"));
    }
    String page = Files.readString(export.out.resolve("index.html"));
    assertTrue(
        page.contains("broken.nii") && page.contains("&lt;b&gt;rest") && !page.contains("<b>"));
    List<String> links =
        Pattern.compile("href=\"(.*?)\"")
            .matcher(page)
            .results()
            .map(link -> link.group(1))
            .toList();
    assertEquals(10, links.size());
    links.forEach(
        link -> assertTrue(Files.exists(Path.of(export.out.toUri().resolve(link))), link));
  }

  @ParameterizedTest
  @CsvSource({"se_PA, se_AP, rest_AP", "se, se_rev, rest_reversed"})
  void namesAloneCorrectEachSeriesTheRightWay(String up, String down, String rest)
      throws IOException {
    export.scan(up, "j?");
    export.scan(down, "j-?");
    export.scan(rest, "j-?");
    Files.writeString(export.scans.resolve(up + ".bval"), "0");
    export.run().ends(0, "3 series corrected", "taken from its name");
    for (String name : List.of(up, down, rest)) {
      assertTrue(export.error(name) < 0.6, name);
    }
  }

  @ParameterizedTest
  @CsvSource({"se_PA, se_AP", "se, se_rev"})
  void theImagesGiveAPolarityThatNothingElseDoesOrItIsRefused(String up, String down)
      throws IOException {
    export.scan(up, "j?");
    export.scan(down, "j-?");
    for (String name : List.of("rest", "task", "blank")) {
      export.scan(name, name.equals("rest") ? "j?" : "j-?", "EchoTime: 0.03");
    }
    float[] noise = new float[PairFiles.GEOMETRY.voxels()];
    Random random = new Random(1);
    IntStream.range(0, noise.length).forEach(i -> noise[i] = random.nextFloat());
    Images.write(export.scans.resolve("blank.nii"), PairFiles.GEOMETRY, noise);
    export.run().ends(2, "4 series corrected", "blank.nii: neither", "do not show it");
    assertTrue(export.error("rest") < 0.6 && export.error("task") < 0.6);
  }

  @Test
  void aRerunDoesOnlyWhatChangedAndNeverCorrectsItsOwnResults() throws IOException {
    writeStudy();
    Path inside = export.scans.resolve("corrected");
    Invocation.of("folder", export.scans, "--out", inside).ends(0);
    export.run().ends(0, "3 series corrected with 1 field, 3 left alone");
    export.scan("more", "j");
    assertEquals(
        4,
        export
            .run()
            .ends(0, "more.nii: done")
            .err()
            .lines()
            .filter(line -> line.endsWith("up to date"))
            .count());
  }

  @Test
  void anotherPatientsResultsAreNotReplacedUnasked() throws IOException {
    writeStudy();
    export.run().ends(0);
    export.scan("up", "j", "AcquisitionTime: '10:00:00'");
    export.scan("down", "j-", "AcquisitionTime: '10:01:00'");
    export.scan("<b>rest", "j", "AcquisitionTime: '10:02:00'");
    export.run().ends(2, "not made from these scans", "--overwrite");
    export.run("--overwrite").ends(0, "3 series corrected");
  }

  @Test
  void realignsEachRunAndLinksItsPage() throws IOException {
    writeStudy();
    export.scan("bold", "j", "EchoTime: 0.03");
    export.image("bold", PairFiles.GEOMETRY, false, 4);
    export.scan("up", "j", "EchoTime: 0.06");
    export.scan("down", "j-", "EchoTime: 0.06");
    export.scan("lone_ph", "j", "ImageType: [ORIGINAL, PRIMARY, P]");
    export
        .run("--realign")
        .ends(0, "5 series corrected", "lone_ph.nii: It was unwarped but not realigned");
    assertEquals(5, Files.readAllLines(export.out.resolve("bold_corrected_motion.tsv")).size());
    assertTrue(
        Files.readString(export.out.resolve("index.html"))
            .contains("\"bold_corrected_motion.html\""));
    assertTrue(export.error("bold") < 0.6);
  }

  @Test
  void fourDirectionsGiveOneField() throws IOException {
    writeStudy();
    SimulatedPair across = Phantom.of(24, 32, 16).withAxis(0).withReadouts(0.05, 0.05).scan();
    Images.write(export.scan("left", "i"), PairFiles.GEOMETRY, across.first);
    Images.write(export.scan("right", "i-"), PairFiles.GEOMETRY, across.second);
    export.run().ends(0, "5 series corrected with 1 field");
    File results = export.out.resolve("fields").toFile().listFiles()[0];
    assertTrue(Files.readString(results.toPath().resolve("report.json")).contains("\"fourth\""));
    for (String name : List.of("up", "down", "left", "right")) {
      assertTrue(export.error(name) < 0.6, name);
    }
  }

  @Test
  void pairsThatDisagreeEachKeepTheirOwnField() throws IOException {
    export.scan("up", "j");
    export.scan("down", "j-");
    SimulatedPair across = Phantom.of(24, 32, 16).withAxis(0).withReadouts(0.05, 0.05).scan();
    // With their polarities exchanged, these two give the field with the opposite sign.
    Images.write(export.scan("left", "i-"), PairFiles.GEOMETRY, across.first);
    Images.write(export.scan("right", "i"), PairFiles.GEOMETRY, across.second);
    export.run().ends(0, "4 series corrected with 2 fields", "gave different fields");
    assertEquals(2, export.out.resolve("fields").toFile().list().length);
    for (String name : List.of("up", "down", "left", "right")) {
      assertTrue(export.error(name) < 0.6, name);
    }
    Invocation again = export.run().ends(0, "gave different fields");
    assertEquals(6, again.err().lines().filter(line -> line.endsWith("up to date")).count());
  }

  @Test
  void refusesWrongFolders() {
    export.run().ends(2, "holds no DICOM");
    Invocation.of("folder", export.scans, "--out", export.scans).ends(2, "mixed with the scans");
    Invocation.of("folder", export.out, "--out", export.scans).ends(2, "no such folder");
  }

  @Test
  void aKilledRunGoesOnWhereItWas() throws Exception {
    writeStudy();
    export.scan("zz", "j");
    export.image("zz", PairFiles.GEOMETRY, false, 1000);
    Files.writeString(
        export.scans.resolve("zz.json"), "{PhaseEncodingDirection: j, EchoTime: 0.02}");
    export.scan("up", "j", "EchoTime: 0.06");
    export.scan("down", "j-", "EchoTime: 0.06");
    export.scan("<b>rest", "j", "EchoTime: 0.01");
    Process process =
        JavaProcess.of(
                JavaProcess.classPath(), Main.class, "folder", export.scans, "--out", export.out)
            .start();
    while (process.isAlive()
        && !(Files.exists(export.out.resolve("up_corrected.json"))
            && export
                    .out
                    .toFile()
                    .listFiles(file -> new File(file, "new/zz_corrected.nii.gz").exists())
                    .length
                > 0)) {
      Thread.sleep(2);
    }
    assertEquals(128 + 9, process.destroyForcibly().waitFor());
    assertFalse(
        export.results().contains("zz_corrected.nii.gz")
            || export.results().contains("index.html"));
    export.run().ends(0, "field down: up to date", "up.nii: up to date", "zz.nii: done");
    assertEquals(1000, Images.open(export.out.resolve("zz_corrected.nii.gz")).volumes());
    assertTrue(
        export.results().stream().noneMatch(name -> name.contains("partial")),
        export.results().toString());
  }

  @Test
  void cancellingKeepsWhatIsFinished() throws IOException {
    writeStudy();
    List<String> done = new ArrayList<>();
    Progress afterTwo =
        new Progress() {
          @Override
          public void progress(double fraction, String stage) {}

          @Override
          public boolean isCancelled() {
            return done.size() == 2;
          }
        };
    try (FolderJob job = new FolderJob(export.scans, export.out, afterTwo)) {
      assertThrows(
          CancellationException.class, () -> job.run(Settings.defaults(), afterTwo, done::add));
    }
    assertEquals(
        2, export.run().ends(0).err().lines().filter(line -> line.endsWith("up to date")).count());
  }

  @Test
  void aDoubtOfOneScanIsSaidOnceThoughItsFieldHasItToo() throws IOException {
    String keys =
        "Manufacturer: GE, ConversionSoftwareVersion: 'v1.0.20220720', ReconMatrixPE: 63, AcquisitionMatrixPE: 32, EffectiveEchoSpacing: 0.000806452";
    export.scan("up", "j", keys);
    export.scan("down", "j-", keys);
    Invocation run = export.run().ends(0);
    assertEquals(
        List.of("Warning: down.nii", "Warning: up.nii"),
        (run.out() + run.err())
            .lines()
            .filter(line -> line.contains("interpolated"))
            .map(line -> line.split(": before")[0])
            .sorted()
            .toList());
  }

  @Test
  void aBatchGoesOnPastABadPair() throws IOException {
    writeStudy();
    export.scan("deep/b_AP", "j-");
    Files.writeString(export.scans.resolve("deep/b_PA.nii"), "no image");
    BatchJob job = new BatchJob(export.scans, export.out, BatchJob.USUAL_WORDS);
    List<String> finished = new ArrayList<>();
    Map<PlannedField, Attempt> ends =
        job.run(
            ReversedRequest::new,
            Settings.defaults(),
            (fraction, stage) -> {},
            (pair, result) -> finished.add(pair.name));
    assertEquals(
        List.of(Attempt.End.BAD_INPUT, Attempt.End.MADE),
        ends.values().stream().map(end -> end.end).toList());
    assertEquals(List.of("up"), finished);
    assertEquals(List.of("<b>rest.nii"), job.single());
    assertTrue(Files.exists(export.out.resolve("up/first_corrected.nii.gz")));
  }

  @Test
  void aSeriesWithoutAFieldIsRealignedWhenThatIsAskedFor() throws IOException {
    export.scan("rest", "j");
    export.image("rest", PairFiles.GEOMETRY, false, 3);
    export.run().ends(2, "no two of its scans");
    export.run("--realign").ends(0, "1 only realigned", "It has no field");
    assertTrue(
        Files.readString(export.out.resolve("index.html")).contains("rest_corrected_motion.html"));
    assertFalse(
        CorrectedSeries.isMarked(ScanFiles.open(export.out.resolve("rest_corrected.nii.gz"))));
  }

  @Test
  void theSequenceOutranksTheDescriptionAndXaNumbersARunAfterItsReference() throws IOException {
    export.scan("up", "j", "ScanningSequence: EP", "SeriesNumber: 3001", "EchoTime: 0.06");
    export.scan(
        "down",
        "j-",
        "ScanningSequence: EP",
        "SeriesNumber: 4001",
        "EchoTime: 0.06",
        "ImageType: [DERIVED, PRIMARY]");
    export.scan(
        "task-localizer_bold",
        "j",
        "ScanningSequence: EP",
        "EchoTime: 0.03",
        "ImageType: [DERIVED, SECONDARY]");
    export.scan(
        "map", "j", "ScanningSequence: EP", "ImageType: [DERIVED, PRIMARY, DIFFUSION, ADC]");
    export.scan("localizer", "j", "ScanningSequence: GR");
    assertEquals(
        List.of(
            "down > down",
            "localizer: left alone",
            "map: left alone",
            "task-localizer_bold > down",
            "up > down"),
        export.plan());

    Path reference = export.scan("a", "j", "SeriesDescription: rest_SBRef", "SeriesNumber: 7001");
    Path run = export.scan("b", "j", "SeriesDescription: rest", "SeriesNumber: 8001");
    assertTrue(
        new FolderSeries(ScanFiles.open(run), "b")
            .isPartOfRunWith(new FolderSeries(ScanFiles.open(reference), "a")));
  }
}
