package org.epiunwarp.imagej.dialog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.epiunwarp.format.bruker.BrukerScan;
import org.epiunwarp.imagej.Installation;
import org.epiunwarp.job.PairFiles;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Drives one real ImageJ, with the packaged jar in plugins/, on a display of its own. With {@code
 * -Dscreenshots=FOLDER} it also takes the manual's pictures.
 */
class DialogIT {
  private static final String SCREENSHOTS = System.getProperty("screenshots", "");
  private static final List<Process> STARTED = new ArrayList<>();

  @TempDir static Path folder;
  private static Process imageJ;

  @BeforeAll
  static void startImageJ() throws Exception {
    // Without a window manager, clicks miss their buttons.
    for (String program : List.of("Xvfb", "openbox")) {
      assumeTrue(
          Stream.of(System.getenv("PATH").split(File.pathSeparator))
              .anyMatch(bin -> new File(bin, program).canExecute()),
          program + " is not installed, so the dialogs were not tested.");
    }
    // Xvfb finds a free display, and prints its number once it is ready.
    ProcessBuilder server =
        new ProcessBuilder(
            "Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x768x24");
    String display =
        ":"
            + start(server.redirectError(ProcessBuilder.Redirect.DISCARD), "")
                .inputReader()
                .readLine();
    start(new ProcessBuilder("openbox"), display);
    writeScans();
    imageJ =
        start(
            new Installation(folder).imageJ(DesktopImageJ.class, "-Dscreenshots=" + SCREENSHOTS),
            display);
  }

  /** The scenarios cannot, since they know the product only as a plugin. */
  private static void writeScans() throws IOException {
    float[] uniform = new float[PairFiles.GEOMETRY.voxels()];
    Arrays.fill(uniform, 886);
    for (String study : List.of("mouse", "rat")) {
      new BrukerScan("se epi", "FG_CYCLE", PairFiles.SCANS.first)
          .write(folder.resolve(study + "/5"));
      BrukerScan reversed = new BrukerScan("se epi", "FG_CYCLE", PairFiles.SCANS.second);
      // Nothing says that the rat's second scan is reversed.
      (study.equals("mouse") ? reversed.mirrored() : reversed).write(folder.resolve(study + "/6"));
      new BrukerScan("adc", "FG_DTI", uniform).write(folder.resolve(study + "/7"));
    }
    PairFiles single = new PairFiles(Files.createDirectories(folder.resolve("single")));
    Files.delete(single.down);
    single.image("fieldmap.nii", PairFiles.SCANS.fieldHz);
    single.text("fieldmap.json", "{\"Units\": \"Hz\"}");
    single.image("magnitude.nii", PairFiles.SCANS.object);
  }

  private static Process start(ProcessBuilder builder, String display) throws IOException {
    builder.environment().put("DISPLAY", display);
    STARTED.add(0, builder.start());
    return STARTED.get(0);
  }

  @AfterAll
  static void stop() throws InterruptedException {
    for (Process process : STARTED) {
      process.destroy();
      if (!process.waitFor(10, TimeUnit.SECONDS)) {
        process.destroyForcibly();
      }
    }
  }

  @ParameterizedTest
  @Timeout(value = 15, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @ValueSource(
      strings = {
        "aNewUserCorrectsTheSample",
        "theDocumentedMacroLineShowsItsResults",
        "menuAndMacroGiveTheCommandLinesField",
        "choicesAreRecordedAndRememberedButNeverForAMacro",
        "aWarningIsShownInFullAndEverythingIsSavedAfterwards",
        "theFieldIsAppliedToASeriesThatIsOpenedMeanwhile",
        "aScannersFolderIsPlannedBeforeItIsCorrected",
        "aMovingSeriesIsRealignedAndItsMotionShown",
        "aSeriesIsRealignedFromItsOwnDialog",
        "furtherScansUnfoldInTheDialogAndAreRecorded",
        "aBrukerStudyIsOpenedAndItsMapAndRegionsAreMoved",
        "aPlanIsEditedAndItsMacroReplays",
        "imagesOfOneTitleAreToldApartAndNoResultIsLostUnasked",
        "aRefusalComesBackInItsDialogWithTheChoices",
        "aMapOrAStructuralScanGivesTheField",
        "cancelAndEscapeLeaveNothing",
        "aMisspeltKeyStopsAMacro",
        "theOtherDialogsRecordLinesThatReplay"
      })
  void scenario(String name) throws IOException {
    imageJ.outputWriter().write(name + "\n");
    imageJ.outputWriter().flush();
    StringJoiner printed = new StringJoiner("\n", name + "\n", "");
    String line;
    do {
      line = imageJ.inputReader().readLine();
      printed.add(line);
    } while (line != null && !List.of(DesktopImageJ.PASSED, DesktopImageJ.FAILED).contains(line));
    assertEquals(DesktopImageJ.PASSED, line, printed.toString());
    assertFalse(printed.toString().contains("at org.epiunwarp"), printed.toString());
  }
}
