package org.epiunwarp.storage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Starts the code under test in a JVM of its own. */
public final class JavaProcess {
  private JavaProcess() {}

  public static String classPath() {
    return System.getProperty("surefire.test.class.path", System.getProperty("java.class.path"));
  }

  /** With standard error joined to standard output. */
  public static ProcessBuilder of(String classPath, Class<?> main, Object... args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(java, "-Xmx128m", "-XX:TieredStopAtLevel=1", "-cp", classPath, main.getName()));
    Arrays.stream(args).map(Object::toString).forEach(command::add);
    return new ProcessBuilder(command).redirectErrorStream(true);
  }
}
