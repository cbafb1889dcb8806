package org.epiunwarp.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.imageio.ImageIO;
import org.epiunwarp.format.Images;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.Context;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;

class HeadlessIT {
  private static final String OTHER_ENTRIES =
      """
      close("*");
      run("Open Sample Pair");
      run("Correct EPI Distortion...", "first=[up] second=[down] phase=y solver=admm");
      selectImage("down corrected");
      run("Save as NIfTI...", "save=sample.nii");
      run("Open NIfTI...", "open=reference/fieldmap.nii.gz");
      run("Open NIfTI...", "open=down.nii.gz");
      run("Apply Field Map...", "series=" + getImageID() + " field=fieldmap.nii.gz");
      run("Save as NIfTI...", "save=applied.nii");
      run("Correct Files...", "first=up.nii.gz second=down.nii.gz output=files");
      run("Batch Correct Folder...", "input=. output=batch");
      print("Pairs done: " + call("org.epiunwarp.imagej.Figures.get", "done"));
      """;
  private static final String WENT_ON = "\nprint(\"It went \" + \"on\");";

  @TempDir static Path folder;
  private static Installation installation;
  private static String printed;

  @BeforeAll
  static void runMacros() throws Exception {
    installation = new Installation(folder);
    Process process =
        installation
            .imageJ(
                HeadlessImageJ.class,
                "-Djava.awt.headless=true",
                "--add-opens=java.base/java.lang=ALL-UNNAMED")
            .redirectOutput(folder.resolve("printed.txt").toFile())
            .start();
    try (var input = process.outputWriter(StandardCharsets.UTF_8)) {
      input.write(
          String.join(
              "\n---\n",
              Files.readString(Path.of("examples/correct-pair.ijm")),
              OTHER_ENTRIES,
              "run('Correct EPI Distortion...', 'first=a second=b alpha=abc');" + WENT_ON,
              "run('Correct EPI Distortion...', 'first=[no such] second=b');" + WENT_ON,
              "call('org.epiunwarp.imagej.Figures.get', 'ncc_afetr');" + WENT_ON));
    }
    boolean ended = process.waitFor(15, TimeUnit.MINUTES);
    process.destroyForcibly();
    printed = Files.readString(folder.resolve("printed.txt"));
    assertTrue(ended, printed);
  }

  private static float[] read(String name) {
    assertTrue(Files.exists(folder.resolve(name)), printed);
    return Images.open(folder.resolve(name)).firstVolume();
  }

  @Test
  void everyFrontGivesTheCommandLinesField() throws Exception {
    float[] field = read("reference/fieldmap.nii.gz");
    for (String name :
        List.of(
            "field.nii.gz",
            "results/fieldmap.nii.gz",
            "files/fieldmap.nii.gz",
            "batch/up/fieldmap.nii.gz")) {
      assertArrayEquals(field, read(name), name);
    }
    try (Context context = new Context(CommandService.class)) {
      Object[] pair = {"first", Fixtures.open(Fixtures.UP), "second", Fixtures.open(Fixtures.DOWN)};
      CommandModule done =
          context.service(CommandService.class).run(CorrectCommand.class, false, pair).get();
      assertArrayEquals(field, Stacks.pixels((ImagePlus) done.getOutput("fieldMap")));
    }
  }

  @Test
  void theExampleSavesImagesPlotsAndTables() throws IOException {
    assertArrayEquals(read("reference/combined.nii.gz"), read("combined.tif"));
    assertTrue(ImageIO.read(folder.resolve("convergence.png").toFile()).getWidth() > 300);
    assertTrue(Files.readString(folder.resolve("results/convergence.csv")).startsWith("level,"));
    assertTrue(printed.contains("Correlation after correction: 0.99"), printed);
  }

  @Test
  void theOtherEntriesRun() {
    assertEquals(80 * 96 * 56, read("sample.nii").length);
    assertArrayEquals(read("reference/second_corrected.nii.gz"), read("applied.nii"), 0.05f);
    assertTrue(printed.contains("Pairs done: 1"), printed);
  }

  @Test
  void aMistakeStopsTheMacroAndIsQuoted() {
    for (String mistake : List.of("\"abc\"", "\"no such\"", "\"ncc_afetr\"")) {
      assertTrue(printed.contains(mistake), printed);
    }
    assertFalse(printed.contains("It went on"), printed);
  }

  @Test
  void ourMainGivesAnExitStatus() throws Exception {
    assertEquals(
        2, installation.commandLine("correct", "up.nii.gz", "absent.nii", "--out", "none"));
  }
}
