package org.epiunwarp.shipping;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeIT {
  @Test
  void theJavaExampleRunsAgainstThePackagedJar(@TempDir Path folder) throws Exception {
    String example = Files.readString(Path.of("README.md")).split("```java")[1].split("```")[0];
    Path source = Files.writeString(folder.resolve("Example.java"), example);
    Run run =
        Run.in(
            folder,
            Map.of(),
            Run.JAVA_HOME.resolve("bin/java"),
            "-Duser.language=en",
            "-cp",
            Run.JAR,
            source);
    assertEquals("2.0 voxels", run.out().strip(), run.toString());
  }
}
