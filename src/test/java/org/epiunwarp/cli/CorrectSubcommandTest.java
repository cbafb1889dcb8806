package org.epiunwarp.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.PairFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorrectSubcommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private PairFiles files;

  @BeforeEach
  void writePair(@TempDir Path folder) throws IOException {
    files = new PairFiles(folder);
  }

  private int run(String... args) {
    return Main.commandLine(args)
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(args);
  }

  private int correct(Path second, String flags) {
    List<String> args =
        new ArrayList<>(
            List.of(
                "correct", files.up.toString(), second.toString(), "--out", files.out.toString()));
    args.addAll(flags.isEmpty() ? List.of() : List.of(flags.split(" ")));
    return run(args.toArray(String[]::new));
  }

  private void assertOneMessageAndNoFiles(int status, String phrase) {
    assertEquals(2, status);
    assertEquals(1, err.toString().lines().count(), err.toString());
    assertTrue(err.toString().contains(phrase), err.toString());
    assertEquals("", out.toString());
    assertFalse(Files.exists(files.out));
  }

  @Test
  void passesItsFlagsOnAndSummarises() {
    assertEquals(
        0,
        correct(
            files.down,
            "--pe j- --readout 0.1 --second-readout 0.09 --rho-rule fixed --levels 2 --itk-warps"),
        err.toString());
    JsonObject report = JsonFiles.read(files.out.resolve("report.json"));
    assertEquals("fixed", report.getAsJsonObject("settings").get("rho_rule").getAsString());
    assertEquals(-1, report.getAsJsonObject("field").get("first_polarity").getAsInt());
    assertEquals(-0.9, report.getAsJsonObject("field").get("second_factor").getAsDouble(), 1e-6);
    assertTrue(Files.exists(files.out.resolve("second_warp_itk.nii.gz")));
    assertTrue(out.toString().contains("24 x 32 x 16"), out.toString());
  }

  @Test
  void overwritesOnlyWhenAskedAndTheThreadsChangeNoByte() throws IOException {
    assertEquals(0, correct(files.down, "--threads 1"));
    byte[] first = Files.readAllBytes(files.out.resolve("combined.nii.gz"));
    assertEquals(2, correct(files.down, "--threads 3"));
    assertEquals(0, correct(files.down, "--threads 3 --overwrite"));
    assertArrayEquals(first, Files.readAllBytes(files.out.resolve("combined.nii.gz")));
  }

  @Test
  void anArchiveOfBothScansIsNamedAsThat() throws IOException {
    Path archive = files.text("scans.zip", "PK\3\4" + "x".repeat(400));
    assertOneMessageAndNoFiles(
        run("correct", archive.toString(), "--out", files.out.toString()), "Unpack");
  }

  @Test
  void takesOneFileWithAcqParams() throws IOException {
    Path both =
        files.image(
            "both.nii", PairFiles.SCANS.first, PairFiles.SCANS.second, PairFiles.SCANS.first);
    assertOneMessageAndNoFiles(
        run("correct", both.toString(), "--out", files.out.toString()), "SECOND is missing");
    Path table = files.text("acqp.txt", "0 1 0 0.05\n0 -1 0 0.05\n0 1 0 0.05\n");
    assertEquals(
        0,
        run(
            "correct",
            both.toString(),
            "--acqparams",
            table.toString(),
            "--out",
            files.out.toString()));
    assertEquals("1 2 1\n", Files.readString(files.out.resolve("index.txt")));
  }

  @ParameterizedTest
  @CsvSource({
    "--alpha abc,--alpha must be a number",
    "--alpha NaN,--alpha",
    "--alpha -1,--alpha",
    "--levels 0,--levels",
    "--threads 1.5,--threads",
    "--solver newton,--solver must be one of",
    "--readout -0.05,--readout",
    "--readout NaN,--readout",
    "--readout soon,--readout",
    "--pe q,--pe",
    "--second-volumes 1,--second-volumes",
    "--alhpa 3,--alpha",
    "--acqparams gone.txt,no such file"
  })
  void refusesABadOption(String flags, String phrase) {
    assertOneMessageAndNoFiles(correct(files.down, flags), phrase);
  }

  @Test
  void refusesAMissingFile() {
    assertOneMessageAndNoFiles(correct(Path.of("@gone.nii"), ""), "@gone.nii: no such file");
  }

  @Test
  void refusesTheSameImageTwice() {
    assertOneMessageAndNoFiles(
        correct(files.image("copy.nii", PairFiles.SCANS.first), ""),
        "copy.nii: The two images are identical");
  }

  @Test
  void refusesTheSameFileTwice() {
    assertOneMessageAndNoFiles(correct(files.up, ""), "same file");
  }

  @Test
  void refusesAnEmptyImage() {
    assertOneMessageAndNoFiles(
        correct(files.image("blank.nii", new float[PairFiles.GEOMETRY.voxels()]), ""),
        "second image is empty");
  }

  @Test
  void givesItsVersionHelpAndCompletion() {
    assertEquals(0, run("--version"));
    assertTrue(out.toString().matches("EPI Unwarp \\d+\\.\\d+\\S*\\s+"), out.toString());
    assertEquals(2, run());
    assertTrue(err.toString().contains("correct"));
    assertEquals(0, run("completion"));
    assertTrue(out.toString().contains("--rho-rule") && out.toString().contains("admm"));
  }

  @Test
  void theManualListsEveryFlag() throws IOException {
    String manual = Files.readString(Path.of("docs/command-line.md"));
    for (var option :
        Main.commandLine().getSubcommands().get("correct").getCommandSpec().options()) {
      assertTrue(manual.contains("`" + option.longestName()), option.longestName());
    }
  }

  @Test
  void theProgressBarRedrawsOneLineAndErasesIt() {
    try (ProgressBar bar = new ProgressBar(new PrintWriter(err), true)) {
      bar.progress(0.5, "Solving");
      bar.progress(0.5, "Solving");
    }
    String line = "[" + "#".repeat(15) + "-".repeat(15) + "]  50% Solving";
    assertEquals("\r" + line + "\r" + " ".repeat(line.length()) + "\r", err.toString());
  }
}
