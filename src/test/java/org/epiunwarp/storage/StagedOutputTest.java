package org.epiunwarp.storage;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.epiunwarp.format.text.TextFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StagedOutputTest {
  private static final List<String> NAMES = List.of("image", "extra", "report");

  @TempDir Path root;
  private Path folder;

  @BeforeEach
  void nameTheFolder() {
    folder = root.resolve("deep/out");
  }

  /** Writes one file of its results, says so, and waits to be stopped. */
  static final class HalfDone {
    private HalfDone() {}

    public static void main(String[] args) throws IOException {
      try (StagedOutput output = StagedOutput.inFolder(Path.of(args[0]), NAMES, true, List.of())) {
        TextFiles.write(output.file("image"), "half");
        System.out.println("ready");
        System.in.read();
      }
    }
  }

  private void publish(String text, boolean overwrite, String... names) {
    try (StagedOutput output = StagedOutput.inFolder(folder, NAMES, overwrite, List.of())) {
      Arrays.stream(names).forEach(name -> TextFiles.write(output.file(name), text));
      output.commit();
    }
  }

  private String content() throws IOException {
    Map<String, String> content = new TreeMap<>();
    for (File file : folder.toFile().listFiles()) {
      content.put(
          file.isDirectory() ? "(hidden)" : file.getName(),
          file.isDirectory() ? "" : Files.readString(file.toPath()));
    }
    return content.toString();
  }

  @Test
  void leavesNothingWithoutACommit() {
    try (StagedOutput output = StagedOutput.inFolder(folder, NAMES, false, List.of())) {
      TextFiles.write(output.file("image"), "new");
      assertFalse(Files.exists(folder));
    }
    assertEquals(0, root.toFile().list().length);
  }

  @Test
  void replacesEarlierResultsOnlyWhenAskedAndLeavesOtherFiles() throws IOException {
    publish("old", false, "image", "extra", "report");
    Files.writeString(folder.resolve("notes"), "mine");
    assertRefused(() -> publish("new", false, "image", "report"), "--overwrite");
    assertEquals("{extra=old, image=old, notes=mine, report=old}", content());
    publish("new", true, "image", "report");
    assertEquals("{image=new, notes=mine, report=new}", content());
    assertArrayEquals(new String[] {"deep"}, root.toFile().list());
  }

  @Test
  void doesNotReplaceARunThatFinishedMeanwhile() throws IOException {
    try (StagedOutput slow = StagedOutput.inFolder(folder, NAMES, false, List.of())) {
      TextFiles.write(slow.file("report"), "slow");
      publish("fast", false, "report");
      assertRefused(slow::commit, "already exists");
    }
    assertEquals("{report=fast}", content());
  }

  @Test
  void neverReplacesAnInputEvenThroughALink() throws IOException {
    publish("old", false, "image");
    Path link = Files.createSymbolicLink(root.resolve("link"), folder.resolve("image"));
    assertRefused(() -> StagedOutput.inFolder(folder, NAMES, true, List.of(link)), "is an input");
  }

  @Test
  void aRenameThatIsBlockedForAMomentIsTriedAgain() throws IOException {
    int[] tries = {0};
    Disk.patiently(
        () -> {
          if (++tries[0] < 3) {
            throw new AccessDeniedException("image");
          }
        },
        folder);
    assertEquals(3, tries[0]);
  }

  @Test
  void finishedResultsThatCannotBePutInPlaceAreKept() throws IOException {
    Path finished;
    try (StagedOutput output = StagedOutput.inFolder(folder, NAMES, false, List.of())) {
      finished = output.file("report");
      TextFiles.write(finished, "hours of work");
      Files.writeString(root.resolve("deep"), "in the way");
      String said = assertThrows(UncheckedIOException.class, output::commit).getMessage();
      assertTrue(said.contains("kept in " + finished.getParent()), said);
    }
    Files.delete(root.resolve("deep"));
    publish("new", false, "report");
    assertEquals("hours of work", Files.readString(finished));
  }

  @Test
  void replacesASingleFile() throws IOException {
    for (String text : List.of("old", "new")) {
      try (StagedOutput output =
          StagedOutput.forFile(folder.resolve("image"), List.of(), true, List.of())) {
        TextFiles.write(output.file("image"), text);
        output.commit();
      }
      assertEquals("{image=" + text + "}", content());
    }
  }

  @Test
  void refusesAPathThatLeadsToNoFolder() throws IOException {
    assertRefused(
        () -> StagedOutput.inFolder(root.resolve("gone/../out"), NAMES, true, List.of()),
        "does not exist");
    Files.writeString(root.resolve("deep"), "");
    assertRefused(() -> publish("new", true, "image"), "deep", "not a folder");
  }

  @Test
  void refusesAReadOnlyFolder() throws IOException {
    publish("old", false, "report");
    assumeTrue(
        folder.toFile().setWritable(false) && !Files.isWritable(folder),
        "this user may write anywhere");
    assertRefused(() -> publish("new", true, "report"), "permission denied");
    assertEquals("{report=old}", content());
    assertTrue(folder.toFile().setWritable(true));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStoppedProcessLeavesEarlierResultsIntact(boolean killed) throws Exception {
    publish("old", false, "image", "report");
    Process process = JavaProcess.of(JavaProcess.classPath(), HalfDone.class, folder).start();
    try {
      assertTrue(process.inputReader().lines().anyMatch("ready"::equals));
      publish("old", true, "image", "report");
      assertEquals(
          "{(hidden)=, image=old, report=old}", content(), "a live run's work is left alone");
      assertTrue(killed ? process.toHandle().destroyForcibly() : process.toHandle().destroy());
      process.waitFor();
    } finally {
      process.destroyForcibly();
    }
    assertEquals((killed ? "{(hidden)=, " : "{") + "image=old, report=old}", content());
    publish("new", true, "report");
    assertEquals("{report=new}", content());
  }
}
