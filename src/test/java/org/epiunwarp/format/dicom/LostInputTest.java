package org.epiunwarp.format.dicom;

import static org.epiunwarp.job.PairFiles.PHANTOM;
import static org.epiunwarp.job.PairFiles.SCANS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.progress.Progress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a conversion must not drop, misplace or give away. */
class LostInputTest {
  @TempDir Path folder;

  @BeforeEach
  void needsTheProgram() {
    DicomSeries.assumeConverter();
  }

  @AfterEach
  void forgetTheStandIn() {
    System.clearProperty(Dcm2niix.PROPERTY);
  }

  private static DicomSeries series(int number, String description) {
    return new DicomSeries(PHANTOM, number, description);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 200})
  void aFileThatIsTooShortIsNamed(int bytes) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path file : series(3, "se").write(folder, SCANS.first, SCANS.first)) {
      files.add(Files.move(file, file.resolveSibling("IM" + files.size())));
    }
    for (Path file : files.subList(16, 32)) {
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), bytes));
    }
    Files.writeString(folder.resolve("README"), "");
    try (Conversion conversion = Conversion.ofScan(folder, Progress.NONE)) {
      String said = conversion.series().get(0).remarks().toString();
      assertTrue(said.contains("IM16") && said.contains("IM31") && !said.contains("README"), said);
    }
  }

  @Test
  void aSeriesThatCannotBeReadFailsAndAnArchiveIsNamed() throws IOException {
    Path scans = folder.resolve("scans");
    Files.writeString(Files.createDirectory(scans).resolve("more.zip"), "PK");
    Path out = folder.resolve("out");
    Invocation.of("folder", scans, "--out", out).ends(2, "more.zip", "unpack");
    Invocation.of("folder", scans.resolve("more.zip"), "--out", out).ends(2, "unpack");
    series(3, "se").write(scans, SCANS.first);
    series(4, "se").direction("j-").write(scans, SCANS.second);
    Files.createSymbolicLink(
        Files.createDirectory(scans.resolve("Quillfeather5")).resolve("IM1"),
        folder.resolve("gone"));
    Invocation.of("folder", scans, "--out", out)
        .ends(2, "2 series corrected", "x5/IM1 cannot be read");
  }

  /** Puts a script in the program's place. It finds the true one in $REAL. */
  private void standIn(String script) throws IOException {
    assumeTrue(Files.isExecutable(Path.of("/bin/sh")), "there is no shell");
    Path program =
        Files.writeString(
            folder.resolve(".dcm2niix"),
            "#!/bin/sh\nREAL='" + Dcm2niix.find() + "'\n" + script + "\n");
    assertTrue(program.toFile().setExecutable(true));
    System.setProperty(Dcm2niix.PROPERTY, program.toString());
  }

  @ParameterizedTest
  @CsvSource({
    "'kill -SEGV $$', dcm2niix crashed",
    "'ln -s /dev/full room; \"$REAL\" \"$@\"', is full"
  })
  void aCrashAndAFullDiskAreNoFaultOfTheInput(String script, String cause) throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/full")), "there is no full device");
    series(3, "se").write(folder.resolve("scans"), SCANS.first);
    standIn(script);
    Invocation.of("folder", folder.resolve("scans"), "--out", folder.resolve("out")).ends(1, cause);
  }

  @Test
  void whileItRunsThereIsASignOfLifeAndNoSidecarIsLeftLying() throws IOException {
    series(3, "se").write(folder.resolve("scans"), SCANS.first);
    Path left = folder.resolve("left");
    standIn("\"$REAL\" \"$@\"; sleep 5.2; grep -rl Quillfeather run* >'" + left + "'; exit 0");
    List<String> stages = new ArrayList<>();
    Conversion.ofScan(folder.resolve("scans"), (fraction, stage) -> stages.add(stage)).close();
    assertTrue(
        stages.stream().anyMatch(stage -> stage.contains(Progress.WAITING)), stages.toString());
    assertEquals("", Files.readString(left));
  }

  @ParameterizedTest
  @CsvSource({
    "Quillfeather^Zebedee, seQuillfeather01_AP, 3_sex01_AP",
    "Müller^Jürgen, se Müller Jurgen 2 MUELLER, 3_se_x_2_x",
    "Łęcki^Ōe, se łęcki, 3_se_x",
    "Li^Wu, se_WuLi_PA, 3_se_x_PA"
  })
  void aNameIsFoundHoweverItIsJoinedOrSpelt(String patient, String description, String name)
      throws IOException {
    series(3, description)
        .with(
            file ->
                file.text(0x00100010, "PN", patient)
                    .text(0x00081010, "SH", "MRC4711")
                    .text(0x00181000, "LO", "SN0815"))
        .write(folder, SCANS.first);
    try (Conversion conversion = Conversion.ofScan(folder, Progress.NONE)) {
      assertEquals(name, conversion.series().get(0).name);
      String sidecar = conversion.series().get(0).sidecar.toJson().toString();
      assertFalse(sidecar.matches("(?is).*(quill|ller|rgen|cki|wuli|4711|0815).*"), sidecar);
    }
  }

  @Test
  void aLaterEchosFileGivesThatEchoAndTheReportNamesNoFolder() throws IOException {
    Path scans = folder.resolve("old Zeb");
    List<Path> named = new ArrayList<>();
    for (String direction : List.of("j", "j-")) {
      float[] scan = direction.equals("j") ? SCANS.first : SCANS.second;
      series(3 + named.size(), "me").direction(direction).echo(1, 15).write(scans, scan);
      named.add(
          series(3 + named.size(), "me")
              .direction(direction)
              .echo(2, 40)
              .write(scans, scan)
              .get(3));
    }
    Path out = folder.resolve("out");
    Invocation.of("correct", named.get(0), named.get(1), "--out", out).ends(0);
    assertEquals(
        0.04, Sidecars.read(out.resolve("first_corrected.json")).number("EchoTime", 0), 1e-6);
    assertFalse(Files.readString(out.resolve("report.json")).contains("Zeb"));
  }

  @Test
  void aComplaintAboutAHeaderGoesToItsOwnSeries() throws IOException {
    series(2, "good").write(folder, SCANS.first);
    series(3, "bad")
        .with(file -> file.decimals(0x00200037, 0, 0, 0, 0, 0, 0))
        .write(folder, SCANS.first);
    series(4, "unnumbered")
        .with(file -> file.text(0x00200013, "IS", ""))
        .write(folder, SCANS.first);
    series(5, "good").write(folder, SCANS.first);
    try (Conversion conversion = Conversion.ofFolder(folder, Progress.NONE)) {
      for (ConvertedSeries series : conversion.series()) {
        assertEquals(
            series.name.contains("good"),
            series.remarks().isEmpty(),
            series.name + series.remarks());
      }
    }
  }

  @Test
  void aComplaintAmongTheHeadersDoubtsThatFileAndNotTheFirstImage() {
    List<String> said =
        List.of(
            "DICOM file: in0/f0",
            "DICOM file: in0/f1",
            "Warning: Guessing this is a mosaic",
            "DICOM file: in0/f2",
            "DICOM file: in0/f3");
    assertEquals("{1, 2}", new Headers(said).doubted.toString());
    assertEquals(
        Set.of(Trouble.GRADIENTS, Trouble.COMPRESSED),
        Trouble.in(
            List.of(
                "Warning: Unable to determine DTI gradients, 0018,1312 should be either R or C",
                "Error: RLE header error")));
  }
}
