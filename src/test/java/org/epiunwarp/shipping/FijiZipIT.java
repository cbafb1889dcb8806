package org.epiunwarp.shipping;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.imageio.ImageIO;
import org.epiunwarp.study.Study;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@EnabledIfSystemProperty(
    named = "fiji.zip",
    matches = ".+",
    disabledReason = "-Dunchecked makes no zip")
class FijiZipIT {
  private static final List<Class<?>> IN_FIJI =
      List.of(
          ij.IJ.class,
          net.imglib2.Cursor.class,
          org.scijava.Context.class,
          com.google.gson.Gson.class);

  @TempDir private Path folder;
  private Path plugin;

  @BeforeEach
  void unpack() throws IOException {
    try (ZipFile zip = new ZipFile(System.getProperty("fiji.zip"))) {
      String name = Run.JAR.getFileName().toString().replace("-all", "");
      plugin = folder.resolve(name);
      Files.copy(zip.getInputStream(zip.getEntry("plugins/" + name)), plugin);
      assertNotNull(zip.getEntry("licenses/EPI_Unwarp/third-party/Apache-2.0.txt"));
    }
  }

  @Test
  void noClassCanClashWithFijis() throws IOException {
    try (ZipFile jar = new ZipFile(plugin.toFile())) {
      assertEquals(
          List.of(),
          jar.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.endsWith(".class") && !name.startsWith("org/epiunwarp/"))
              .toList());
    }
  }

  /** The study needs both of the libraries that the plugin brings. */
  @Test
  void studyRunsWithOnlyWhatFijiHas() throws Exception {
    StringJoiner classPath = new StringJoiner(File.pathSeparator).add(plugin.toString());
    for (Class<?> type : IN_FIJI) {
      classPath.add(
          Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    Run run =
        Run.in(
            folder,
            Map.of(),
            Run.JAVA_HOME.resolve("bin/java"),
            "-cp",
            classPath,
            "org.epiunwarp.cli.Main",
            "study",
            Run.UP,
            Run.DOWN,
            "--out",
            "study",
            "--iterations",
            "1");
    assertEquals(0, run.status(), run.toString());
    for (String name : Study.NAMES) {
      assertTrue(Files.readAllLines(folder.resolve("study/" + name + ".csv")).size() > 1, name);
      assertNotNull(ImageIO.read(folder.resolve("study/" + name + ".png").toFile()), name);
    }
  }
}
