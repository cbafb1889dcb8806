package org.epiunwarp.job.folder;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.cli.Main;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.storage.JavaProcess;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run replaces or removes only what an earlier one wrote for the same scans. */
class OwnershipTest {
  private static final String MINE = "my own";

  private Export export;

  @BeforeEach
  void writeStudy(@TempDir Path folder) throws IOException {
    export = new Export(folder);
    export.scan("up", "j");
    export.scan("down", "j-");
    export.scan("rest", "j", "EchoTime: 0.03");
  }

  private Path mine(String name) throws IOException {
    Files.createDirectories(export.out.resolve(name).getParent());
    return Files.writeString(export.out.resolve(name), MINE);
  }

  private static void anotherPatient(Path... images) {
    for (Path image : images) {
      float[] values = Images.open(image).firstVolume();
      Rows.scale(values, 1.1f, values);
      Images.write(image, Images.open(image).geometry(), values);
    }
  }

  @Test
  void aSecondPatientWithTheSameNamesAndNoTimesIsRefused() throws IOException {
    export.run().ends(0);
    export.run("--smoothness", "2").ends(0, "rest.nii: done");
    anotherPatient(export.scans.resolve("rest.nii"));
    export.run().ends(0, "rest.nii: done");
    byte[] first = Files.readAllBytes(export.out.resolve("rest_corrected.nii.gz"));
    anotherPatient(
        export.scans.resolve("up.nii"),
        export.scans.resolve("down.nii"),
        export.scans.resolve("rest.nii"));
    export.run().ends(2, "not made from these scans", "--overwrite");
    assertArrayEquals(first, Files.readAllBytes(export.out.resolve("rest_corrected.nii.gz")));
    assertTrue(Files.exists(export.out.resolve("index.html")));
  }

  @Test
  void aSecondPatientIsRefusedByAReleasesOutputToo() throws IOException {
    Path stored = Path.of("test-data", "folder-v1");
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = export.out.resolve(stored.relativize(file).toString());
        Files.copy(file, Files.createDirectories(copy.getParent()).resolve(copy.getFileName()));
      }
    }
    Path scans = export.out.resolve("scans");
    anotherPatient(scans.resolve("se_AP.nii.gz"), scans.resolve("se_PA.nii.gz"));
    Invocation.of("folder", scans, "--out", export.out.resolve("out"))
        .ends(2, "not made from these scans");
  }

  @Test
  void aFolderThatAnotherProcessIsWritingIsRefused() throws Exception {
    try (Ledger held = new Ledger(export.out, export.out, false, false)) {
      assertTrue(held.isNew());
      export.run().ends(2, "another run is writing");
      Process other =
          JavaProcess.of(
                  JavaProcess.classPath(), Main.class, "folder", export.scans, "--out", export.out)
              .start();
      assertEquals(2, other.waitFor());
    }
    export.run().ends(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rest_corrected.nii.gz",
        "rest_corrected.json",
        "rest_corrected_report.html",
        "fields/down/displacement.nii.gz",
        "index.html",
        "status.json"
      })
  void aUsersFileIsNotReplaced(String name) throws IOException {
    Path file = mine(name);
    export.run().ends(2, file.getFileName().toString(), "--overwrite");
    assertEquals(MINE, Files.readString(file));
    export.run("--overwrite").ends(0);
    export.run("--smoothness", "2").ends(0);
    mine(name);
    export.run().ends(2, "no longer the file that was written");
    assertEquals(MINE, Files.readString(file));
  }

  @Test
  void aUsersFileOfANameThatIsNotWrittenStays() throws IOException {
    List<Path> files =
        List.of(mine("rest_corrected_motion.tsv"), mine("fields/down/first_corrected.nii.gz"));
    export.run().ends(0);
    export.run("--overwrite", "--smoothness", "2").ends(0);
    for (Path file : files) {
      assertEquals(MINE, Files.readString(file));
    }
  }

  @Test
  void anInputThatIsLinkedIntoTheOutputSurvivesOverwriting() throws IOException {
    Path target = Files.createDirectories(export.out).resolve("rest_corrected.nii.gz");
    Images.write(target, PairFiles.GEOMETRY, PairFiles.SCANS.first);
    Files.delete(export.scans.resolve("rest.nii"));
    Files.createSymbolicLink(export.scans.resolve("rest.nii.gz"), target);
    export.run("--overwrite").ends(2, "this is an input");
    assertArrayEquals(PairFiles.SCANS.first, Images.open(target).firstVolume());
  }

  @Test
  void aResultThatWasCutShortIsMadeAgainAndOneThatWasEditedIsNamed() throws IOException {
    export.run().ends(0);
    for (String name : List.of("rest_corrected.nii.gz", "fields/down/displacement.nii.gz")) {
      byte[] whole = Files.readAllBytes(export.out.resolve(name));
      Files.write(export.out.resolve(name), Arrays.copyOf(whole, 1000));
      export.run().ends(0, ": done");
      assertArrayEquals(whole, Files.readAllBytes(export.out.resolve(name)));
    }
    Path edited = mine("rest_corrected.nii.gz");
    export.run().ends(0, "rest_corrected.nii.gz has changed since it was written");
    assertEquals(MINE, Files.readString(edited));
  }

  @Test
  void theResultOfASeriesThatHasLeftIsKeptAndNamed() throws IOException {
    export.run().ends(0);
    Files.delete(export.scans.resolve("rest.nii"));
    export.run().ends(0, "The results of rest.nii", "no longer there");
    assertTrue(export.error("rest") < 0.6);
  }
}
