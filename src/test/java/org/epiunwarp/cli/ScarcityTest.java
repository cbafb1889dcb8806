package org.epiunwarp.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.storage.JavaProcess;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process in a 128 MB heap, short of memory, of disk space or of ImageJ. */
class ScarcityTest {
  private PairFiles files;

  @BeforeEach
  void writePair(@TempDir Path folder) throws IOException {
    files = new PairFiles(folder);
  }

  private ProcessBuilder correct(String classPath, Path first) {
    return JavaProcess.of(
        classPath, Main.class, "correct", first, files.down, "--out", files.out, "--overwrite");
  }

  private static void assertEnds(ProcessBuilder builder, int status, String phrase)
      throws Exception {
    Process process = builder.start();
    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(status, process.waitFor(), said);
    assertTrue(said.contains(phrase) && !said.contains("\tat "), said);
  }

  @Test
  void aJobThatWillNotFitSaysHowMuchItNeeds() throws Exception {
    Geometry large = Geometry.of(new int[] {160, 160, 160}, Affine.scaling(1, 1, 1));
    Images.write(files.up, large, new float[large.voxels()]);
    Images.write(files.down, large, new float[large.voxels()]);
    assertEnds(correct(JavaProcess.classPath(), files.up), 2, "MB free. Set JAVA_OPTS=-Xmx");
    assertFalse(Files.exists(files.out));
  }

  @Test
  void aFailedWriteKeepsEarlierResults() throws Exception {
    assumeTrue(
        Files.isExecutable(Path.of("/bin/sh")), "there is no shell to limit the size of files");
    Files.writeString(Files.createDirectory(files.out).resolve("combined.nii.gz"), "earlier");
    ProcessBuilder builder = correct(JavaProcess.classPath(), files.up);
    builder.command().add(1, "-XX:-UsePerfData");
    builder.command().addAll(0, List.of("/bin/sh", "-c", "ulimit -f 16 && exec \"$@\"", "sh"));
    // The images are written side by side, and any of them may be the first to fail.
    assertEnds(builder, 1, ".nii.gz (File too large). Check that the disk has room");
    assertArrayEquals(new String[] {"combined.nii.gz"}, files.out.toFile().list());
    assertEquals("earlier", Files.readString(files.out.resolve("combined.nii.gz")));
  }

  @Test
  void onlyTiffNeedsImageJ() throws Exception {
    String withoutImageJ =
        String.join(
            File.pathSeparator,
            Arrays.stream(JavaProcess.classPath().split(File.pathSeparator))
                .filter(entry -> !new File(entry).getName().startsWith("ij"))
                .toList());
    assertEnds(
        correct(withoutImageJ, files.image("up.tif", PairFiles.SCANS.first)),
        2,
        "TIFF needs ImageJ");
    assertEnds(correct(withoutImageJ, files.up), 0, "Corrected");
  }
}
