package org.epiunwarp.shipping;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** A finished process. */
record Run(int status, String out, String err) {
  static final Path JAVA_HOME = Path.of(System.getProperty("java.home"));
  static final Path JAR = Path.of(System.getProperty("packaged.jar"));
  static final Path UP = Path.of("test-data", "up.nii.gz").toAbsolutePath();
  static final Path DOWN = UP.resolveSibling("down.nii.gz");

  static Run in(Path folder, Map<String, String> environment, Object... command)
      throws IOException, InterruptedException {
    Path err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectError(err.toFile());
    builder.environment().put("JAVA_HOME", JAVA_HOME.toString());
    builder.environment().putAll(environment);
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes());
    return new Run(process.waitFor(), out, Files.readString(err));
  }
}
