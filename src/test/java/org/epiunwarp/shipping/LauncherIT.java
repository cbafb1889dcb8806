package org.epiunwarp.shipping;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs a copy of the launcher through a link. Its Maven only copies the jars already built. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  @TempDir private Path folder;
  private Path link;
  private String path;

  private void installIn(String clone) throws IOException {
    Path home = folder.resolve(clone);
    Files.createDirectories(home.resolve("test-data"));
    for (String name :
        List.of("epi-unwarp", "pom.xml", "test-data/up.nii.gz", "test-data/down.nii.gz")) {
      Files.copy(Path.of(name), home.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
    }
    script(
        "bin/mvn",
        "echo building; mkdir target && cp '%s' '%s' target"
            .formatted(Run.JAR, Run.JAR.resolveSibling("ij.jar")));
    path = folder.resolve("bin") + ":" + System.getenv("PATH");
    link =
        Files.createSymbolicLink(folder.resolve("bin/unwarp"), Path.of("..", clone, "epi-unwarp"));
  }

  @Test
  void buildsOnceAndThenStartsFromItsArchive() throws Exception {
    installIn("clone");
    Run first = Run.in(folder, Map.of("PATH", path), link, "--version");
    assertTrue(first.out().matches("EPI Unwarp [0-9.]+\n"), first.toString());
    assertTrue(first.err().endsWith("building\n"), first.toString());

    Run second =
        Run.in(
            folder,
            Map.of("PATH", path, "JAVA_OPTS", "-Xmx200m -verbose:class"),
            link,
            "--version");
    assertEquals("", second.err());
    assertTrue(second.out().contains("org.epiunwarp.cli.Main source: shared objects file"));
  }

  @Test
  void opensAnyNameInAnAsciiLocale() throws Exception {
    installIn("a clone");
    String commands =
        "name=$(printf 'k\\303\\266pf 1.nii.gz'); cp \"$1\" \"$name\";"
            + " \"$0\" correct \"$name\" \"$2\" --out 'the results'; status=$?; rm \"$name\"; exit $status";
    Run run =
        Run.in(
            folder,
            Map.of("PATH", path, "LC_ALL", "C"),
            "sh",
            "-c",
            commands,
            link,
            Run.UP,
            Run.DOWN);
    assertEquals(0, run.status(), run.toString());
    assertTrue(Files.exists(folder.resolve("the results/report.html")));
  }

  @Test
  void javaWithoutArchivesGetsNoFlagForThemAndJavaOptsLast() throws Exception {
    installIn("a clone");
    script("old/bin/java", "case $* in *-Xlog*) exit 1 ;; esac; printf '%s\\n' \"$@\"; exit 2");
    Map<String, String> environment =
        Map.of(
            "PATH", path, "JAVA_HOME", folder.resolve("old").toString(), "JAVA_OPTS", "-Xmx1g *");
    Run run = Run.in(folder, environment, link, "two words", "");
    assertEquals(2, run.status());
    assertTrue(run.out().contains("\n-Xmx1g\n*\n-jar\n"), run.out());
    assertTrue(run.out().endsWith("-all.jar\ntwo words\n\n"), run.out());
    assertFalse(run.out().contains("-Xlog"));
  }

  @Test
  void aCollectorOrATinyHeapInJavaOptsMeetsNoFlagOfOurs() throws Exception {
    installIn("clone");
    for (String options : List.of("-XX:+UseG1GC", "-Xmx48m")) {
      Run run = Run.in(folder, Map.of("PATH", path, "JAVA_OPTS", options), link, "--version");
      assertTrue(run.out().matches("EPI Unwarp [0-9.]+\n"), run.toString());
    }
  }

  @Test
  void failedBuildIsReported() throws Exception {
    installIn("a clone");
    script("bin/mvn", "exit 1");
    Run run = Run.in(folder, Map.of("PATH", path), link, "--version");
    assertEquals(1, run.status());
    assertTrue(run.err().contains("the build failed"), run.toString());
  }

  private void script(String name, String commands) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    assertTrue(
        Files.writeString(file, "#!/bin/sh\n" + commands + "\n").toFile().setExecutable(true));
  }
}
